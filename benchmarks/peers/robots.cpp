// C++ baselines for the individual-based model on tests/Cases/ramp-up.toml, specialised to that one study.
// A robot leaves its first state at the rate alpha = 9x + 1, and its second at the rate beta, with a reversal.
//
//   g++ -O3 -march=native -fopenmp robots.cpp -o robots
//   ./robots fixed-step|events|events-simd ROBOTS DURATION [SPEED] [BURN_IN]
//
// fixed-step   the paper's method (Appendix A): Euler steps of 0.01
// events       exact thinning, one robot at a time: what a careful researcher writes
// events-simd  exact thinning on whole vectors: close to the limit of the machine
//
// Prints the seconds taken, then the density in 20 bins. After a long burn-in, expect it to rise by a factor of 2.62.
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

constexpr int bins = 20;
constexpr double defaultSpeed = 0.01;
constexpr double beta = 5;
constexpr double fixedStep = 0.01;

// The highest rate. In thinning, ticks come at this rate, and each is a transition with the chance rate / bound.
constexpr double bound = 10;

// Positions change slowly, so they are counted only now and then.
constexpr int stepsPerSample = 128;
constexpr int ticksPerSample = 8;
constexpr int packTicksPerSample = 32;

// Two packs of robots advance in turn, so that one computes while the other waits for a result.
constexpr int lanes = 8;
constexpr int interleavedPacks = 2;
using Reals = double __attribute__((vector_size(sizeof(double) * lanes)));
using Words = uint64_t __attribute__((vector_size(sizeof(uint64_t) * lanes)));
using Masks = int64_t __attribute__((vector_size(sizeof(int64_t) * lanes)));

constexpr int mantissaBits = 52;
constexpr int64_t bitsOfOne = 0x3ff0000000000000;
constexpr int64_t bitsOfRootHalf = 0x3fe6a09e667f3bcd;

struct Run {
    double duration;
    double speed;
    double burnIn;

    double endTime() const { return duration + burnIn; }
};

template <class Real> static Real alpha(Real x) { return 9 * x + 1; }

// The output of SplitMix64 at an index.
static uint64_t mix(uint64_t z) {
    z *= 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
}

// xoshiro256+, on one word or on a vector of them.
template <class Word> struct Random {
    Word a, b, c, d;

    Word next() {
        const Word result = a + d;
        const Word shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >> 19);
        return result;
    }
};

static Random<uint64_t> seeded(uint64_t robot) {
    return {mix(4 * robot + 1), mix(4 * robot + 2), mix(4 * robot + 3), mix(4 * robot + 4)};
}

// In [0, 1), from the top 53 bits.
static double uniform(Random<uint64_t>& random) { return int64_t(random.next() >> 11) * 0x1p-53; }

// In [0, 1): a random mantissa under the exponent of 1 is in [1, 2).
static Reals uniform(Random<Words>& random) {
    const Words mantissa = random.next() >> (64 - mantissaBits);
    return Reals(mantissa | bitsOfOne) - 1;
}

static double randomVelocity(Random<uint64_t>& random, double speed) { return uniform(random) < .5 ? speed : -speed; }

// log(2^e m) = e log 2 + 2 artanh s, where s = (m - 1)/(m + 1) is small for m between sqrt(1/2) and sqrt(2).
static Reals logarithm(Reals value) {
    const Masks exponent = (Masks(value) - bitsOfRootHalf) >> mantissaBits;
    const Reals mantissa = Reals(Masks(value) - (exponent << mantissaBits));
    const Reals s = (mantissa - 1) / (mantissa + 1);
    const Reals q = s * s;
    return __builtin_convertvector(exponent, Reals) * M_LN2 +
           s * (2 + q * (2. / 3 + q * (2. / 5 + q * (2. / 7 + q * (2. / 9 + q * (2. / 11))))));
}

// One robot, by thinning if exact, and otherwise by fixed steps.
template <bool exact> static void runOne(int robot, Run run, double* counts) {
    constexpr double tickRate = exact ? bound : 1 / fixedStep;
    constexpr int samplePeriod = exact ? ticksPerSample : stepsPerSample;
    auto random = seeded(robot);
    double x = uniform(random);
    double velocity = randomVelocity(random, run.speed);
    double time = 0;
    bool inSecondState = false;
    for (long ticks = 1;; ticks++) {
        const double wait = exact ? -std::log(1 - uniform(random)) / bound : fixedStep;
        time += wait;
        if (time > run.endTime()) return;

        x += velocity * wait;
        while (x < 0 || x > 1) {
            x = x < 0 ? -x : 2 - x;
            velocity = -velocity;
        }

        const double draw = uniform(random) * tickRate;
        if (draw < (inSecondState ? beta : alpha(x))) {
            if (inSecondState) velocity = -velocity;
            inSecondState = !inSecondState;
        }

        if (ticks % samplePeriod == 0 && time > run.burnIn) counts[std::min(int(x * bins), bins - 1)]++;
    }
}

// A robot in each lane.
struct Pack {
    Random<Words> random;
    Reals x;
    Reals velocity;
    Reals time{};
    Masks inSecondState{};

    void start(int lane, int robot, double speed) {
        auto own = seeded(robot);
        x[lane] = uniform(own);
        velocity[lane] = randomVelocity(own, speed);
        random.a[lane] = own.a;
        random.b[lane] = own.b;
        random.c[lane] = own.c;
        random.d[lane] = own.d;
    }

    void advance() {
        const Reals wait = logarithm(1 - uniform(random)) * (-1 / bound);
        time += wait;
        x += velocity * wait;

        // One bounce a flight: this holds while speed / bound << 1.
        const Masks isBelow = x < 0;
        const Masks isAbove = x > 1;
        x = isBelow ? -x : isAbove ? 2 - x : x;

        const Reals draw = uniform(random) * bound;
        const Masks jumps = draw < (inSecondState ? beta + Reals{} : alpha(x));
        const Masks reverses = (isBelow | isAbove) ^ (jumps & inSecondState);
        velocity = reverses ? -velocity : velocity;
        inSecondState ^= jumps;
    }
};

// The robots of two packs, from the first robot on.
static void runPacks(int firstRobot, Run run, double* counts) {
    Pack packs[interleavedPacks];
    for (int k = 0; k < lanes * interleavedPacks; k++) packs[k / lanes].start(k % lanes, firstRobot + k, run.speed);

    bool anyRunning = true;
    while (anyRunning) {
        // The copies can stay in registers.
        Pack one = packs[0];
        Pack other = packs[1];
        for (int tick = 0; tick < packTicksPerSample; tick++) {
            one.advance();
            other.advance();
        }
        packs[0] = one;
        packs[1] = other;

        anyRunning = false;
        for (const Pack& pack : packs) {
            for (int lane = 0; lane < lanes; lane++) {
                if (pack.time[lane] > run.endTime()) continue;
                anyRunning = true;
                if (pack.time[lane] > run.burnIn) counts[std::clamp(int(pack.x[lane] * bins), 0, bins - 1)]++;
            }
        }
    }
}

struct Method {
    void (*simulate)(int firstRobot, Run run, double* counts);
    int robotsPerCall;
};

static Method methodNamed(const std::string& name) {
    if (name == "fixed-step") return {runOne<false>, 1};
    if (name == "events") return {runOne<true>, 1};
    if (name == "events-simd") return {runPacks, lanes * interleavedPacks};
    return {nullptr, 0};
}

int main(int argc, char** argv) {
    const Method method = methodNamed(argc > 3 ? argv[1] : "");
    if (!method.simulate) {
        std::fputs("usage: robots fixed-step|events|events-simd ROBOTS DURATION [SPEED] [BURN_IN]\n", stderr);
        return 2;
    }
    const int robots = std::atoi(argv[2]);
    Run run;
    run.duration = std::atof(argv[3]);
    run.speed = argc > 4 ? std::atof(argv[4]) : defaultSpeed;
    run.burnIn = argc > 5 ? std::atof(argv[5]) : 0;

    double counts[bins] = {};
    const double started = omp_get_wtime();
#pragma omp parallel for schedule(dynamic) reduction(+ : counts)
    for (int robot = 0; robot < robots; robot += method.robotsPerCall) method.simulate(robot, run, counts);
    std::printf("%.3f\n", omp_get_wtime() - started);

    double total = 0;
    for (double samples : counts) total += samples;
    for (double samples : counts) std::printf("%.5f ", samples / total * bins);
    std::puts("");
}

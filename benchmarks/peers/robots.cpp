// C++ baselines for the individual-based model on tests/Cases/ramp-up.toml, specialised to that one study.
//
//   g++ -O3 -march=native -fopenmp robots.cpp -o robots
//   ./robots fixed-step|events|events-simd ROBOTS DURATION [SPEED] [BURN_IN]
//
// fixed-step   the paper's method (Appendix A): Euler steps of 0.01
// events       exact thinning, one robot at a time: what a careful researcher writes
// events-simd  exact thinning on whole vectors: close to the limit of the machine
//
// Prints the seconds taken, then the density in 20 bins.
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

constexpr int bins = 20, lanes = 8, interleaved = 2;
constexpr double beta = 5, bound = 10, step = 0.01;
using Reals = double __attribute__((vector_size(8 * lanes)));
using Words = uint64_t __attribute__((vector_size(8 * lanes)));
using Masks = int64_t __attribute__((vector_size(8 * lanes)));

struct Run { double duration, speed, burnIn; };

static uint64_t mix(uint64_t z) {
    z *= 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

// xoshiro256+, on one word or on a vector of them.
template <class Word> struct Random {
    Word a, b, c, d;
    Word next() {
        Word result = a + d, shifted = b << 17;
        c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = d << 45 | d >> 19;
        return result;
    }
};

static Random<uint64_t> seeded(uint64_t robot) {
    return {mix(4 * robot + 1), mix(4 * robot + 2), mix(4 * robot + 3), mix(4 * robot + 4)};
}
static double uniform(Random<uint64_t>& random) { return int64_t(random.next() >> 11) * 0x1p-53; }
static Reals uniform(Random<Words>& random) { return Reals(random.next() >> 12 | 0x3ff0000000000000) - 1; }

static Reals logarithm(Reals value) {
    Masks exponent = (Masks(value) - 0x3fe6a09e667f3bcd) >> 52;
    Reals mantissa = Reals(Masks(value) - (exponent << 52)), s = (mantissa - 1) / (mantissa + 1), q = s * s;
    return __builtin_convertvector(exponent, Reals) * M_LN2 +
           s * (2 + q * (2. / 3 + q * (2. / 5 + q * (2. / 7 + q * (2. / 9 + q * (2. / 11))))));
}

template <bool exact> static void runOne(int robot, Run run, double* counts) {
    auto random = seeded(robot);
    double x = uniform(random), velocity = uniform(random) < .5 ? run.speed : -run.speed, time = 0;
    bool second = false;
    for (long ticks = 1;; ticks++) {
        double wait = exact ? -std::log(1 - uniform(random)) / bound : step;
        if ((time += wait) > run.duration + run.burnIn) return;
        x += velocity * wait;
        while (x < 0 || x > 1) x = x < 0 ? -x : 2 - x, velocity = -velocity;
        if (uniform(random) * (exact ? bound : 1 / step) < (second ? beta : 9 * x + 1)) {
            if (second) velocity = -velocity;
            second = !second;
        }
        if (ticks % (exact ? 8 : 128) == 0 && time > run.burnIn) counts[std::min(int(x * bins), bins - 1)]++;
    }
}

struct Pack {
    Random<Words> random;
    Reals x, velocity, time{};
    Masks second{};

    void advance() {
        Reals wait = logarithm(1 - uniform(random)) * (-1 / bound);
        time += wait, x += velocity * wait;
        Masks low = x < 0, high = x > 1;  // one bounce a flight: holds while speed / bound << 1
        x = low ? -x : high ? 2 - x : x;
        Masks jumps = uniform(random) * bound < (second ? beta + Reals{} : 9 * x + 1);
        velocity = (low | high) ^ (jumps & second) ? -velocity : velocity;
        second ^= jumps;
    }
};

static void runPacks(int first, Run run, double* counts) {
    Pack packs[interleaved];
    for (int k = 0; k < lanes * interleaved; k++) {
        auto random = seeded(first + k);
        Pack& pack = packs[k / lanes];
        int lane = k % lanes;
        pack.x[lane] = uniform(random), pack.velocity[lane] = uniform(random) < .5 ? run.speed : -run.speed;
        pack.random.a[lane] = random.a, pack.random.b[lane] = random.b;
        pack.random.c[lane] = random.c, pack.random.d[lane] = random.d;
    }
    for (bool running = true; running;) {
        Pack one = packs[0], other = packs[1];
        for (int tick = 0; tick < 32; tick++) one.advance(), other.advance();
        packs[0] = one, packs[1] = other, running = false;
        for (const Pack& pack : packs)
            for (int lane = 0; lane < lanes; lane++) {
                if (pack.time[lane] > run.duration + run.burnIn) continue;
                running = true;
                if (pack.time[lane] > run.burnIn) counts[std::clamp(int(pack.x[lane] * bins), 0, bins - 1)]++;
            }
    }
}

int main(int count, char** words) {
    std::string method = count > 3 ? words[1] : "";
    if (method != "fixed-step" && method != "events" && method != "events-simd") {
        std::fputs("usage: robots fixed-step|events|events-simd ROBOTS DURATION [SPEED] [BURN_IN]\n", stderr);
        return 2;
    }
    int robots = std::atoi(words[2]), stride = method == "events-simd" ? lanes * interleaved : 1;
    Run run{std::atof(words[3]), count > 4 ? std::atof(words[4]) : .01, count > 5 ? std::atof(words[5]) : 0};
    auto simulate = stride > 1 ? runPacks : method == "events" ? runOne<true> : runOne<false>;
    double counts[bins] = {}, total = 0, started = omp_get_wtime();
#pragma omp parallel for schedule(dynamic) reduction(+ : counts)
    for (int robot = 0; robot < robots; robot += stride) simulate(robot, run, counts);
    std::printf("%.3f\n", omp_get_wtime() - started);
    for (double samples : counts) total += samples;
    for (double samples : counts) std::printf("%.5f ", samples / total * bins);
    std::puts("");
}

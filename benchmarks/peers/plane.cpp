// Scalar thinning for tests/Cases/plane.toml, specialised to that study: a bound for each state, and no work for a
// turn not taken. Ticks come at the bound's rate, and each is a transition with the chance rate / bound.
//
//   g++ -O3 -march=native -fopenmp plane.cpp -o plane
//   ./plane ROBOTS DURATION
//
// Prints the seconds taken, then the density in 16 x 16 bins. Expect it to be near 1, and to follow the field.
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

constexpr int bins = 16;
constexpr double speed = 0.01;
constexpr double lowRate = 1;
constexpr double highRate = 10;
constexpr double lowestField = 0.5;
constexpr double highestField = 1.5;

// Odd, so that samples meet both states although these mostly alternate.
constexpr int ticksPerSample = 31;

// Sets the robots' random streams far apart.
constexpr uint64_t seedSpacing = 0xd1342543de82ef95;

// SplitMix64, whose top 53 bits give a number above 0.
static double uniform(uint64_t& random) {
    random += 0x9e3779b97f4a7c15;
    uint64_t z = random;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    z ^= z >> 31;
    return (int64_t(z >> 11) + 0.5) * 0x1p-53;
}

static double field(double x, double y) { return 1 + 0.5 * std::sin(2 * M_PI * x) * std::cos(3 * M_PI * y); }

// Beta: the rate at which the second state is left with a turn.
static double turningRate(double c) {
    return lowRate + (highRate - lowRate) * (1 - std::tanh((c - 1) * 2)) * (1 / (1 + std::tanh(2)));
}

// The rate of all transitions out of the first state (0) or the second (1).
static double leavingRate(long state, double beta) {
    const double alpha = highRate * lowRate / beta;
    return state == 0 ? alpha : highRate + lowRate - alpha;
}

struct Velocity {
    double x;
    double y;
};

static Velocity randomVelocity(uint64_t& random) {
    const double angle = 2 * M_PI * uniform(random);
    return {speed * std::cos(angle), speed * std::sin(angle)};
}

// Along one axis. A flight is too short to meet both walls.
static void reflect(double& position, double& velocity) {
    if (position < 0 || position > 1) {
        position = position < 0 ? -position : 2 - position;
        velocity = -velocity;
    }
}

static int binOf(double position) { return std::min(int(position * bins), bins - 1); }

// A sample weighs the mean wait of its state, since the states tick at different rates.
static void simulate(int robot, double duration, const double* bounds, double* weights) {
    uint64_t random = seedSpacing * (robot + 1);
    double x = uniform(random);
    double y = uniform(random);
    Velocity velocity = randomVelocity(random);
    double time = 0;
    long state = 0;
    for (long ticks = 1;; ticks++) {
        const double wait = -std::log(uniform(random)) / bounds[state];
        time += wait;
        if (time > duration) return;

        x += velocity.x * wait;
        y += velocity.y * wait;
        reflect(x, velocity.x);
        reflect(y, velocity.y);
        if (ticks % ticksPerSample == 0) weights[binOf(x) * bins + binOf(y)] += 1 / bounds[state];

        const double beta = turningRate(field(x, y));
        const double rate = leavingRate(state, beta);
        const double draw = uniform(random) * bounds[state];
        if (state == 1 && draw < beta) velocity = randomVelocity(random);
        if (draw < rate) state = 1 - state;
    }
}

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: plane ROBOTS DURATION\n", stderr);
        return 2;
    }
    const int robots = std::atoi(argv[1]);
    const double duration = std::atof(argv[2]);

    // The first state is left fastest where the field is highest, and the second where it is lowest.
    const double bounds[2] = {leavingRate(0, turningRate(highestField)), leavingRate(1, turningRate(lowestField))};
    double weights[bins * bins] = {};
    const double started = omp_get_wtime();
#pragma omp parallel for schedule(dynamic) reduction(+ : weights)
    for (int robot = 0; robot < robots; robot++) simulate(robot, duration, bounds, weights);
    std::printf("%.3f\n", omp_get_wtime() - started);

    double total = 0;
    for (double weight : weights) total += weight;
    for (double weight : weights) std::printf("%.5f ", weight / total * bins * bins);
    std::puts("");
}

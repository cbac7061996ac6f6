// Scalar thinning for tests/Cases/plane.toml, specialised to that study: a bound for each state, and no work for a turn not taken.
//
//   g++ -O3 -march=native -fopenmp plane.cpp -o plane
//   ./plane ROBOTS DURATION
//
// Prints the seconds taken, then the density in 16 x 16 bins.
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

constexpr int bins = 16;
constexpr double speed = 0.01;

// SplitMix64.
static double uniform(uint64_t& state) {
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (int64_t((z ^ z >> 31) >> 11) + 0.5) * 0x1p-53;
}

static double turning(double c) { return 1 + 9 * (1 - std::tanh((c - 1) * 2)) * (1 / (1 + std::tanh(2))); }

int main(int count, char** words) {
    if (count != 3) return std::fputs("usage: plane ROBOTS DURATION\n", stderr), 2;
    const int robots = std::atoi(words[1]);
    const double duration = std::atof(words[2]), bounds[2] = {10 / turning(1.5), 11 - 10 / turning(0.5)};
    double weights[bins * bins] = {}, total = 0, started = omp_get_wtime();
#pragma omp parallel for schedule(dynamic) reduction(+ : weights)
    for (int robot = 0; robot < robots; robot++) {
        uint64_t random = 0xd1342543de82ef95 * (robot + 1);
        double x = uniform(random), y = uniform(random), angle = 2 * M_PI * uniform(random), vx = speed * std::cos(angle), vy = speed * std::sin(angle), time = 0;
        for (long ticks = 1, state = 0;; ticks++) {
            double wait = -std::log(uniform(random)) / bounds[state];
            if ((time += wait) > duration) break;
            x += vx * wait, y += vy * wait;
            if (x < 0 || x > 1) x = x < 0 ? -x : 2 - x, vx = -vx;
            if (y < 0 || y > 1) y = y < 0 ? -y : 2 - y, vy = -vy;
            if (ticks % 31 == 0) weights[std::min(int(x * bins), bins - 1) * bins + std::min(int(y * bins), bins - 1)] += 1 / bounds[state];
            double beta = turning(1 + 0.5 * std::sin(2 * M_PI * x) * std::cos(3 * M_PI * y)), alpha = 10 / beta, draw = uniform(random) * bounds[state];
            if (state == 1 && draw < beta) angle = 2 * M_PI * uniform(random), vx = speed * std::cos(angle), vy = speed * std::sin(angle);
            if (draw < (state ? 11 - alpha : alpha)) state = 1 - state;
        }
    }
    std::printf("%.3f\n", omp_get_wtime() - started);
    for (double weight : weights) total += weight;
    for (double weight : weights) std::printf("%.5f ", weight / total * bins * bins);
    std::puts("");
}

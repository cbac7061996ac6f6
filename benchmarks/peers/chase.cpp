// The paper's scheme (central differences, forward Euler, in the arena's frame) for tests/Cases/chase.toml, run until stationary
// at each of 40 speeds from 1e-5 to 1e-2. The moving rates are interpolated from a table, so that a step calls no function.
//
//   g++ -O3 -march=native -fopenmp chase.cpp -o chase
//   ./chase CELLS TIME_STEP DURATION
//
// Prints the seconds taken, then for each speed the density in 20 bins of the field's frame.
#include <omp.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

constexpr int speeds = 40, bins = 20, shifts = 64;
constexpr double swim = 0.01;

static void advance(int cells, double step, double share, const double* __restrict before, const double* __restrict after, const double* __restrict u, double* __restrict next) {
    const int row = cells + 2;
    const double carry = step * swim * cells / 2;
    const double *p1 = u, *p2 = u + row, *m1 = u + 2 * row, *m2 = u + 3 * row;
#pragma omp simd
    for (int j = 1; j <= cells; j++) {
        double beta = before[j] + share * (after[j] - before[j]), alpha = before[2 * row + j] + share * (after[2 * row + j] - before[2 * row + j]), back = 11 * step - alpha;
        double exchange = alpha * p1[j] - back * p2[j];
        next[j] = p1[j] - carry * (m1[j + 1] - m1[j - 1]) - exchange;
        next[row + j] = p2[j] - carry * (m2[j + 1] - m2[j - 1]) + exchange;
        next[2 * row + j] = m1[j] - carry * (p1[j + 1] - p1[j - 1]) - alpha * m1[j] + (back - 2 * beta) * m2[j];
        next[3 * row + j] = m2[j] - carry * (p2[j + 1] - p2[j - 1]) + alpha * m1[j] - back * m2[j];
    }
    for (double* values = next; values < next + 4 * row; values += row) values[0] = values[cells], values[cells + 1] = values[1];
}

int main(int count, char** words) {
    if (count != 4) return std::fputs("usage: chase CELLS TIME_STEP DURATION\n", stderr), 2;
    const int cells = std::atoi(words[1]), row = cells + 2;
    const double longest = std::atof(words[2]), duration = std::atof(words[3]), started = omp_get_wtime();
    double density[speeds][bins] = {};
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < speeds; i++) {
        // The run ends when the field has moved a whole number of cells.
        const double speed = 1e-5 * std::pow(1e3, i / (speeds - 1.0));
        const long moved = std::ceil(duration * speed * cells), steps = std::ceil(moved / (speed * cells) / longest);
        const double step = moved / (speed * cells) / steps;
        std::vector<double> table((shifts + 1) * 4 * row), u(4 * row), next(4 * row);
        for (int shift = 0; shift <= shifts; shift++)
            for (int j = 0; j < 2 * row; j++) {
                double x = std::remainder((j - 1 - double(shift) / shifts) / cells + 0.5 / cells - 0.5, 1.0), c = std::exp(-x * x / 0.005);
                double beta = 1 + 9 * (1 - std::tanh((c - 1) * 2)) / (1 + std::tanh(2));
                table[shift * 4 * row + j] = step * beta, table[(shift * 4 + 2) * row + j] = step * 10 / beta;
            }
        for (int j = 0; j < 2 * row; j++) u[j] = 0.5;
        for (long done = 0; done < steps; done++, u.swap(next)) {
            double at = double(done) * moved * shifts / steps;
            const double* rates = &table[long(at) % shifts * 4 * row + cells - long(at) / shifts % cells];
            advance(cells, step, at - long(at), rates, rates + 4 * row, u.data(), next.data());
        }
        for (int j = 0; j < cells; j++) density[i][j * bins / cells] += (u[1 + (j + moved) % cells] + u[row + 1 + (j + moved) % cells]) * bins / cells;
    }
    std::printf("%.3f\n", omp_get_wtime() - started);
    for (auto& values : density)
        for (double value : values) std::printf("%.10f ", value);
    std::puts("");
}

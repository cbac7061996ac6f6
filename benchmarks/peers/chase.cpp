// The paper's scheme (central differences, forward Euler, in the arena's frame) for tests/Cases/chase.toml, run until
// stationary at each of 40 speeds of the signal from 1e-5 to 1e-2. The moving rates are interpolated from a table, so
// that a step calls no function. With the density P and the mean heading m of each state, and the robots' speed v:
//
//   dP1/dt = -alpha P1 + back P2 - v dm1/dx        dm1/dt = -alpha m1 + (back - 2 beta) m2 - v dP1/dx
//   dP2/dt =  alpha P1 - back P2 - v dm2/dx        dm2/dt =  alpha m1 - back m2            - v dP2/dx
//
// State 1 is left at the rate alpha, and state 2 at the rate back, of which beta is with a reversal.
//
//   g++ -O3 -march=native -fopenmp chase.cpp -o chase
//   ./chase CELLS TIME_STEP DURATION
//
// Prints the seconds taken, then for each speed the density in 20 bins of the field's frame.
// Expect an L1 error of 1.5e-4 with the paper's 100 cells.
#include <omp.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

constexpr int bins = 20;
constexpr int signalSpeeds = 40;
constexpr double slowestSignal = 1e-5;
constexpr double fastestOverSlowest = 1e3;
constexpr double signalSpread = 0.005;  // twice the variance
constexpr double robotSpeed = 0.01;
constexpr double lowRate = 1;
constexpr double highRate = 10;

// The state is four rows. Each row has a ghost cell at either end, which closes the ring.
enum Row { P1, P2, M1, M2, stateRows };
constexpr int ghostCells = 2;

// The table has an entry for each of these shifts of the signal within a cell. An entry holds beta and then alpha,
// times the step. Each goes twice round the ring, so that a shift by whole cells is only an offset.
constexpr int shifts = 64;
constexpr int rowsPerRate = 2;
constexpr int rowsPerShift = 2 * rowsPerRate;

static double reversalRate(double c) {
    return lowRate + (highRate - lowRate) * (1 - std::tanh((c - 1) * 2)) / (1 + std::tanh(2));
}

static std::vector<double> tabulateRates(int cells, double step) {
    const int row = cells + ghostCells;
    std::vector<double> table((shifts + 1) * rowsPerShift * row);
    for (int shift = 0; shift <= shifts; shift++) {
        double* betas = &table[shift * rowsPerShift * row];
        double* alphas = betas + rowsPerRate * row;
        for (int j = 0; j < rowsPerRate * row; j++) {
            const double centre = (j - 1 - double(shift) / shifts) / cells + 0.5 / cells;
            const double fromPeak = std::remainder(centre - 0.5, 1.0);
            const double beta = reversalRate(std::exp(-fromPeak * fromPeak / signalSpread));
            betas[j] = step * beta;
            alphas[j] = step * (highRate * lowRate) / beta;
        }
    }
    return table;
}

// One Euler step, with rates that lie a share of the way from one entry of the table to the next.
static void advance(int cells, double step, double share, const double* __restrict before,
                    const double* __restrict after, const double* __restrict state, double* __restrict next) {
    const int row = cells + ghostCells;
    const int alphas = rowsPerRate * row;
    const double halfCourant = step * robotSpeed * cells / 2;
    const double* p1 = state + P1 * row;
    const double* p2 = state + P2 * row;
    const double* m1 = state + M1 * row;
    const double* m2 = state + M2 * row;
#pragma omp simd
    for (int j = 1; j <= cells; j++) {
        const double beta = before[j] + share * (after[j] - before[j]);
        const double alpha = before[alphas + j] + share * (after[alphas + j] - before[alphas + j]);
        const double back = (highRate + lowRate) * step - alpha;
        const double exchange = alpha * p1[j] - back * p2[j];
        next[P1 * row + j] = p1[j] - halfCourant * (m1[j + 1] - m1[j - 1]) - exchange;
        next[P2 * row + j] = p2[j] - halfCourant * (m2[j + 1] - m2[j - 1]) + exchange;
        next[M1 * row + j] = m1[j] - halfCourant * (p1[j + 1] - p1[j - 1]) - alpha * m1[j] + (back - 2 * beta) * m2[j];
        next[M2 * row + j] = m2[j] - halfCourant * (p2[j + 1] - p2[j - 1]) + alpha * m1[j] - back * m2[j];
    }
    for (double* values = next; values < next + stateRows * row; values += row) {
        values[0] = values[cells];
        values[cells + 1] = values[1];
    }
}

// Runs from a flat density until the signal has moved a whole number of cells, and adds the result to the bins.
static void chase(int cells, double longestStep, double duration, double signalSpeed, double* density) {
    const int row = cells + ghostCells;
    const long cellsMoved = std::ceil(duration * signalSpeed * cells);
    const double endTime = cellsMoved / (signalSpeed * cells);
    const long steps = std::ceil(endTime / longestStep);
    const double step = endTime / steps;

    const std::vector<double> table = tabulateRates(cells, step);
    std::vector<double> state(stateRows * row);
    std::vector<double> next(stateRows * row);
    for (int j = 0; j < row; j++) {
        state[P1 * row + j] = 0.5;
        state[P2 * row + j] = 0.5;
    }

    for (long done = 0; done < steps; done++) {
        const double shiftsMoved = double(done) * cellsMoved * shifts / steps;
        const long wholeShifts = long(shiftsMoved);
        const long entry = wholeShifts % shifts;
        const long wholeCells = wholeShifts / shifts % cells;
        const double* before = &table[entry * rowsPerShift * row + cells - wholeCells];
        const double* after = before + rowsPerShift * row;
        advance(cells, step, shiftsMoved - wholeShifts, before, after, state.data(), next.data());
        state.swap(next);
    }

    for (int cell = 0; cell < cells; cell++) {
        const long j = 1 + (cell + cellsMoved) % cells;
        density[cell * bins / cells] += (state[P1 * row + j] + state[P2 * row + j]) * bins / cells;
    }
}

int main(int argc, char** argv) {
    if (argc != 4) {
        std::fputs("usage: chase CELLS TIME_STEP DURATION\n", stderr);
        return 2;
    }
    const int cells = std::atoi(argv[1]);
    const double longestStep = std::atof(argv[2]);
    const double duration = std::atof(argv[3]);

    const double started = omp_get_wtime();
    double densities[signalSpeeds][bins] = {};
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < signalSpeeds; i++) {
        const double signalSpeed = slowestSignal * std::pow(fastestOverSlowest, i / (signalSpeeds - 1.0));
        chase(cells, longestStep, duration, signalSpeed, densities[i]);
    }
    std::printf("%.3f\n", omp_get_wtime() - started);

    for (const auto& density : densities) {
        for (double value : density) std::printf("%.10f ", value);
    }
    std::puts("");
}

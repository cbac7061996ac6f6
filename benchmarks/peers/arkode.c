// SUNDIALS ARKODE with its band solver and an exact Jacobian, for tests/Cases/spreading.toml on a staggered grid.
// With the density P and the mean heading m of each state, alpha = 9x + 1 and the speed v:
//
//   dP1/dt = -alpha P1 + beta P2 - v dm1/dx        dm1/dt = -alpha m1 - beta m2 - v dP1/dx
//   dP2/dt =  alpha P1 - beta P2 - v dm2/dx        dm2/dt =  alpha m1 - beta m2 - v dP2/dx
//
//   gcc -O3 -march=native -fopenmp arkode.c -o arkode -lsundials_arkode -lsundials_nvecserial -lm
//   ./arkode CELLS TOLERANCE ORDER
//
// Prints the seconds taken, then the density in 20 bins at t = 2, 20 and 200.
// Expect an L1 error of 1e-6 with the arguments 4600 5e-5 4.
#include <arkode/arkode_arkstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

// The unknowns of a cell: P at its centre, then m on its right face. On a wall, m is zero.
enum { P1, P2, M1, M2, perCell };
enum { halfBandwidth = 2, diagonals = 2 * halfBandwidth + 1 };
enum { bins = 20, frames = 3, mostSteps = 100000 };

static const double times[frames] = {2, 20, 200};
static const double speed = 0.05;
static const double beta = 5;
static const double cloudCentre = 0.4;
static const double cloudSpread = 0.005;  // twice the variance

static int cells;

// At a position that is measured in cells.
static double alphaAt(double position) { return 9 * position / cells + 1; }

static int timeDerivative(double time, N_Vector state, N_Vector result, void* unused) {
    const double* u = N_VGetArrayPointer(state);
    double* change = N_VGetArrayPointer(result);
    const double crossingRate = speed * cells;
    for (int cell = 0; cell < cells; cell++, u += perCell, change += perCell) {
        const double exchange = alphaAt(cell + 0.5) * u[P1] - beta * u[P2];
        change[P1] = -exchange - crossingRate * (u[M1] - (cell > 0 ? u[M1 - perCell] : 0));
        change[P2] = exchange - crossingRate * (u[M2] - (cell > 0 ? u[M2 - perCell] : 0));
        if (cell == cells - 1) {
            change[M1] = 0;
            change[M2] = 0;
        } else {
            const double alpha = alphaAt(cell + 1.0);
            change[M1] = -alpha * u[M1] - beta * u[M2] - crossingRate * (u[P1 + perCell] - u[P1]);
            change[M2] = alpha * u[M1] - beta * u[M2] - crossingRate * (u[P2 + perCell] - u[P2]);
        }
    }
    return 0;
}

// The equation is linear, so five probes give the five diagonals exactly.
static int jacobian(double time, N_Vector state, N_Vector value, SUNMatrix matrix, void* unused,
                    N_Vector probe, N_Vector image, N_Vector spare) {
    const int unknowns = perCell * cells;
    for (int first = 0; first < diagonals; first++) {
        N_VConst(0, probe);
        for (int column = first; column < unknowns; column += diagonals) NV_Ith_S(probe, column) = 1;
        timeDerivative(0, probe, image, NULL);
        for (int column = first; column < unknowns; column += diagonals) {
            const int firstRow = column > halfBandwidth ? column - halfBandwidth : 0;
            for (int row = firstRow; row <= column + halfBandwidth && row < unknowns; row++) {
                SM_ELEMENT_B(matrix, row, column) = NV_Ith_S(image, row);
            }
        }
    }
    return 0;
}

// A Gaussian cloud of unit mass, with the states in their local balance.
static N_Vector startingCloud(SUNContext context) {
    N_Vector state = N_VNew_Serial(perCell * cells, context);
    double* u = N_VGetArrayPointer(state);
    double mass = 0;
    for (int cell = 0; cell < cells; cell++, u += perCell) {
        const double x = (cell + 0.5) / cells;
        const double cloud = exp(-(x - cloudCentre) * (x - cloudCentre) / cloudSpread);
        const double alphaPlusBeta = 9 * x + (1 + beta);
        u[P1] = cloud * beta / alphaPlusBeta;
        u[P2] = cloud - u[P1];
        u[M1] = 0;
        u[M2] = 0;
        mass += cloud / cells;
    }
    N_VScale(1 / mass, state, state);
    return state;
}

static void* implicitStepper(N_Vector state, double tolerance, int order, SUNContext context) {
    void* stepper = ARKStepCreate(/* explicit part */ NULL, timeDerivative, /* start time */ 0, state, context);
    SUNMatrix matrix = SUNBandMatrix(perCell * cells, halfBandwidth, halfBandwidth, context);
    ARKStepSStolerances(stepper, tolerance, tolerance);
    ARKStepSetLinearSolver(stepper, SUNLinSol_Band(state, matrix, context), matrix);
    ARKStepSetJacFn(stepper, jacobian);
    ARKStepSetLinear(stepper, /* Jacobian depends on time */ 0);
    ARKStepSetOrder(stepper, order);
    ARKStepSetMaxNumSteps(stepper, mostSteps);
    return stepper;
}

static void addToBins(N_Vector state, double* density) {
    const double* u = N_VGetArrayPointer(state);
    for (int cell = 0; cell < cells; cell++, u += perCell) {
        density[cell * bins / cells] += (u[P1] + u[P2]) * bins / cells;
    }
}

int main(int argc, char** argv) {
    if (argc != 4) {
        fputs("usage: arkode CELLS TOLERANCE ORDER\n", stderr);
        return 2;
    }
    cells = atoi(argv[1]);
    const double tolerance = atof(argv[2]);
    const int order = atoi(argv[3]);

    double density[frames][bins] = {0};
    const double started = omp_get_wtime();
    SUNContext context;
    SUNContext_Create(NULL, &context);
    N_Vector state = startingCloud(context);
    void* stepper = implicitStepper(state, tolerance, order, context);
    for (int frame = 0; frame < frames; frame++) {
        double reached;
        ARKStepSetStopTime(stepper, times[frame]);
        if (ARKStepEvolve(stepper, times[frame], state, &reached, ARK_NORMAL) < 0) return 1;
        addToBins(state, density[frame]);
    }
    printf("%.4f\n", omp_get_wtime() - started);

    for (int frame = 0; frame < frames; frame++) {
        for (int bin = 0; bin < bins; bin++) printf("%.12f ", density[frame][bin]);
    }
    puts("");
}

// SUNDIALS ARKODE with its band solver and an exact Jacobian, for tests/Cases/spreading.toml on a staggered grid.
//
//   gcc -O3 -march=native -fopenmp arkode.c -o arkode -lsundials_arkode -lsundials_nvecserial -lm
//   ./arkode CELLS TOLERANCE ORDER
//
// Prints the seconds taken, then the density in 20 bins at t = 2, 20 and 200.
#include <arkode/arkode_arkstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <omp.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

enum { bins = 20 };
static int cells;

// Each cell has P1 and P2, then m1 and m2 of its right face; those of the last face are zero.
static int slope(double time, N_Vector state, N_Vector result, void* unused) {
    const double *u = N_VGetArrayPointer(state), carry = 0.05 * cells;
    double* out = N_VGetArrayPointer(result);
    for (int j = 0; j < cells; j++, u += 4, out += 4) {
        double exchange = (9 * (j + 0.5) / cells + 1) * u[0] - 5 * u[1], alpha = 9 * (j + 1.0) / cells + 1;
        out[0] = -exchange - carry * (u[2] - (j ? u[-2] : 0));
        out[1] = exchange - carry * (u[3] - (j ? u[-1] : 0));
        out[2] = j == cells - 1 ? 0 : -alpha * u[2] - 5 * u[3] - carry * (u[4] - u[0]);
        out[3] = j == cells - 1 ? 0 : alpha * u[2] - 5 * u[3] - carry * (u[5] - u[1]);
    }
    return 0;
}

// The equation is linear, so five probes give the five diagonals exactly.
static int jacobian(double time, N_Vector state, N_Vector value, SUNMatrix matrix, void* unused, N_Vector probe, N_Vector image, N_Vector spare) {
    for (int first = 0; first < 5; first++) {
        N_VConst(0, probe);
        for (int column = first; column < 4 * cells; column += 5) NV_Ith_S(probe, column) = 1;
        slope(0, probe, image, 0);
        for (int column = first; column < 4 * cells; column += 5)
            for (int row = column > 2 ? column - 2 : 0; row <= column + 2 && row < 4 * cells; row++) SM_ELEMENT_B(matrix, row, column) = NV_Ith_S(image, row);
    }
    return 0;
}

int main(int count, char** words) {
    if (count != 4) return fputs("usage: arkode CELLS TOLERANCE ORDER\n", stderr), 2;
    cells = atoi(words[1]);
    double times[] = {2, 20, 200}, density[3][bins] = {0}, mass = 0, reached, started = omp_get_wtime();
    SUNContext context;
    SUNContext_Create(0, &context);
    N_Vector state = N_VNew_Serial(4 * cells, context);
    double* u = N_VGetArrayPointer(state);
    for (int j = 0; j < cells; j++) {
        double x = (j + 0.5) / cells, cloud = exp(-(x - 0.4) * (x - 0.4) / 0.005);
        u[4 * j] = cloud * 5 / (9 * x + 6), u[4 * j + 1] = cloud - u[4 * j], u[4 * j + 2] = u[4 * j + 3] = 0, mass += cloud / cells;
    }
    N_VScale(1 / mass, state, state);
    void* stepper = ARKStepCreate(0, slope, 0, state, context);
    SUNMatrix matrix = SUNBandMatrix(4 * cells, 2, 2, context);
    ARKStepSStolerances(stepper, atof(words[2]), atof(words[2]));
    ARKStepSetLinearSolver(stepper, SUNLinSol_Band(state, matrix, context), matrix);
    ARKStepSetJacFn(stepper, jacobian);
    ARKStepSetLinear(stepper, 0);
    ARKStepSetOrder(stepper, atoi(words[3]));
    ARKStepSetMaxNumSteps(stepper, 100000);
    for (int i = 0; i < 3; i++) {
        ARKStepSetStopTime(stepper, times[i]);
        if (ARKStepEvolve(stepper, times[i], state, &reached, ARK_NORMAL) < 0) return 1;
        for (int j = 0; j < cells; j++) density[i][j * bins / cells] += (u[4 * j] + u[4 * j + 1]) * bins / cells;
    }
    printf("%.4f\n", omp_get_wtime() - started);
    for (int i = 0; i < 3 * bins; i++) printf("%.12f ", density[i / bins][i % bins]);
    puts("");
}

/* Solves STUB.nl with Ipopt and writes STUB.sol, as `ipopt STUB -AMPL` does. Debian ships only the library.
 * It also prints the seconds spent after the file was read, and the iterations. */
#include <time.h>

#include "IpStdCInterface.h"
#include "asl_pfgh.h"
#include "getstub.h"

/* The library's macros refer to this name. */
static ASL *asl;
/* Ipopt minimises sense * f. */
static real sense = 1;
static real *spare_rows;

static Bool objective(Index n, Number *x, Bool fresh, Number *value, UserDataPtr data) {
  fint fault = 0;
  *value = n_obj ? sense * objval(0, x, &fault) : 0;
  return !fault;
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *out, UserDataPtr data) {
  fint fault = 0;
  if (n_obj) objgrd(0, x, out, &fault);
  for (Index j = 0; j < n; j++) out[j] = n_obj ? sense * out[j] : 0;
  return !fault;
}

static Bool constraints(Index n, Number *x, Bool fresh, Index m, Number *out, UserDataPtr data) {
  fint fault = 0;
  if (m) conval(x, out, &fault);
  return !fault;
}

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index count, Index *rows, Index *columns, Number *out,
                     UserDataPtr data) {
  fint fault = 0;
  if (out && m) jacval(x, out, &fault);
  for (Index i = 0; !out && i < m; i++) {
    for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
      rows[entry->goff] = i;
      columns[entry->goff] = entry->varno;
    }
  }
  return !fault;
}

static Bool hessian(Index n, Number *x, Bool fresh, Number sigma, Index m, Number *lambda, Bool fresh_lambda,
                    Index count, Index *rows, Index *columns, Number *out, UserDataPtr data) {
  if (!out) {
    /* The upper triangle by columns is the lower one by rows. */
    for (Index j = 0; j < n; j++) {
      for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
        rows[k] = j;
        columns[k] = sputinfo->hrownos[k];
      }
    }
    return TRUE;
  }
  /* sphes works at the point where the functions were last evaluated. */
  Number value;
  if (!objective(n, x, fresh, &value, data) || !constraints(n, x, fresh, m, spare_rows, data)) return FALSE;
  real *weights = calloc(n_obj + 1, sizeof(real));
  weights[0] = sense * sigma;
  sphes(out, -1, n_obj ? weights : NULL, m ? lambda : NULL);
  free(weights);
  return TRUE;
}

static int iterations;

static Bool count_iteration(Index mode, Index count, Number f, Number primal, Number dual, Number mu, Number step,
                            Number delta, Number dual_length, Number length, Index trials, UserDataPtr data) {
  iterations = count;
  return TRUE;
}

/* AMPL's ranges: solved, infeasible, unbounded, limit, failure. */
static int result_code(enum ApplicationReturnStatus status) {
  switch (status) {
    case Solve_Succeeded:
    case Solved_To_Acceptable_Level:
    case Feasible_Point_Found: return 0;
    case Infeasible_Problem_Detected: return 200;
    case Diverging_Iterates: return 300;
    case Maximum_Iterations_Exceeded:
    case Maximum_CpuTime_Exceeded: return 400;
    default: return 500;
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static real *zeros(int count) { return calloc(count + 1, sizeof(real)); }

int main(int argc, char **argv) {
  if (argc < 2) return 2;
  asl = ASL_alloc(ASL_read_pfgh);
  FILE *file = jac0dim(argv[1], (fint)strlen(argv[1]));
  X0 = zeros(n_var), LUv = zeros(n_var), Uvx = zeros(n_var);
  LUrhs = zeros(n_con), Urhsx = zeros(n_con), spare_rows = zeros(n_con);
  pfgh_read(file, ASL_findgroups);
  if (n_obj && objtype[0]) sense = -1;

  double begun = now();
  Index entries = sphsetup(-1, n_obj > 0, n_con > 0, 1);
  IpoptProblem problem = CreateIpoptProblem(n_var, LUv, Uvx, n_con, n_con ? LUrhs : NULL, n_con ? Urhsx : NULL, nzc,
                                            entries, 0, objective, constraints, gradient, jacobian, hessian);
  if (!problem) return 1;
  SetIntermediateCallback(problem, count_iteration);
  real *duals = zeros(n_con);
  solve_result_num = result_code(IpoptSolve(problem, X0, NULL, NULL, duals, NULL, NULL, NULL));
  printf("solve seconds %.9f\niterations %d\n", now() - begun, iterations);

  /* Ipopt has grad(sense * f) + J'lambda = 0, and AMPL has grad f = J'y. */
  for (int i = 0; i < n_con; i++) duals[i] *= -sense;
  amplflag = 1;
  write_sol("Ipopt", X0, duals, NULL);
  return 0;
}

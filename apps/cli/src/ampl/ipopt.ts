/** The option file that Ipopt reads from the working folder, unless another is named. */
export const DEFAULT_FILE = 'ipopt.opt';

/** The options of Ipopt that have a counterpart here. */
export const HONOURED: readonly string[] = [
  'tol',
  'max_iter',
  'max_cpu_time',
  'max_wall_time',
  'print_level',
  'obj_scaling_factor',
];

/** Options that scripts written for Ipopt often set, and that have no counterpart here. They draw only a warning. */
export const IGNORED: readonly string[] = `
  acceptable_compl_inf_tol acceptable_constr_viol_tol acceptable_dual_inf_tol acceptable_iter
  acceptable_obj_change_tol acceptable_tol alpha_for_y bound_frac bound_mult_init_val bound_push bound_relax_factor
  check_derivatives_for_naninf compl_inf_tol constr_mult_init_max constr_viol_tol derivative_test
  diverging_iterates_tol dual_inf_tol expect_infeasible_problem file_print_level fixed_variable_treatment
  halt_on_ampl_error hessian_approximation hessian_constant honor_original_bounds jac_c_constant jac_d_constant
  limited_memory_max_history linear_solver linear_system_scaling ma27_pivtol ma27_pivtolmax ma57_automatic_scaling
  ma57_pivtol ma57_pivtolmax max_refinement_steps max_soc mehrotra_algorithm min_refinement_steps mu_init mu_max
  mu_oracle mu_strategy mumps_mem_percent mumps_pivtol nlp_scaling_max_gradient nlp_scaling_method output_file
  print_frequency_iter print_timing_statistics print_user_options required_infeasibility_reduction sb
  slack_bound_frac slack_bound_push warm_start_bound_frac warm_start_bound_push warm_start_init_point
  warm_start_mult_bound_push warm_start_slack_bound_push watchdog_shortened_iter_trigger
`
  .trim()
  .split(/\s+/);

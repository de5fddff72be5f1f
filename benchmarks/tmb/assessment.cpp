// The assessment's objective for one dome-shaped fleet and a survey.
// The parameters are in the order of mse_core/loop/assessment/layout.py.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(natural_mortality);
  DATA_VECTOR(catch_weight);
  DATA_VECTOR(sigma);      // catch, survey
  DATA_MATRIX(penalties);  // centre and precision, of the constants and the first year's numbers
  DATA_VECTOR(fished);     // 0 in a closure
  DATA_MATRIX(log_total);  // [year, source]
  DATA_MATRIX(aged);       // [year, the catch's ages and then the survey's]
  DATA_INTEGER(peak_age);  // where F is bounded
  DATA_SCALAR(log_highest_f);
  DATA_SCALAR(bound_precision);
  PARAMETER_VECTOR(theta);

  int ages = catch_weight.size(), first_control = penalties.rows();
  Type log_catchability = theta(6), mean_log_recruits = theta(7), value = 0;
  for (int slot = 0; slot < first_control; slot++) {
    Type gap = theta(slot) - penalties(slot, 0);
    value += 0.5 * penalties(slot, 1) * gap * gap;
  }

  vector<Type> fleet(ages), survey(ages), numbers(ages);
  for (int age = 0; age < ages; age++) {
    fleet(age) = invlogit((Type(age) - theta(0)) / exp(theta(1))) *
                 invlogit((theta(2) - Type(age)) / exp(theta(3)));
    survey(age) = invlogit((Type(age) - theta(4)) / exp(theta(5)));
    if (age > 0) numbers(age) = exp(theta(first_control - age));
  }

  for (int year = 0; year < fished.size(); year++) {
    Type log_recruits = theta(first_control + 2 * year), log_f = theta(first_control + 2 * year + 1);
    Type deviation = (log_recruits - mean_log_recruits) / 2.0;
    value += 0.5 * deviation * deviation;
    numbers(0) = exp(log_recruits);
    Type excess = log_f + log(fleet(peak_age)) - log_highest_f;
    excess = fished(year) * CppAD::CondExpGt(excess, Type(0), excess, Type(0));
    value += 0.5 * bound_precision * excess * excess;

    vector<Type> mortality = natural_mortality + fished(year) * exp(log_f) * fleet;
    vector<Type> survival = exp(-mortality);
    vector<Type> caught = fleet * numbers * (Type(1) - survival) / mortality;
    vector<Type> seen = survey * numbers;
    Type all_caught = caught.sum(), all_seen = seen.sum();
    Type catch_gap = (log_f + log((caught * catch_weight).sum()) - log_total(year, 0)) / sigma(0);
    Type index_gap = (log_catchability + log(all_seen) - log_total(year, 1)) / sigma(1);
    value += 0.5 * (fished(year) * catch_gap * catch_gap + index_gap * index_gap);
    for (int age = 0; age < ages; age++) {
      value -= aged(year, age) * log(caught(age) / all_caught);
      value -= aged(year, ages + age) * log(seen(age) / all_seen);
    }

    vector<Type> survivors = numbers * survival;
    for (int age = 1; age < ages; age++) numbers(age) = survivors(age - 1);
    numbers(ages - 1) += survivors(ages - 1);
  }
  return value;
}

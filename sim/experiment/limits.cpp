#include "sim/experiment/limits.hpp"

#include <utility>

#include "codes/core/error.hpp"

namespace fecsim::experiment {
namespace {

thread_local Budget* open_budget = nullptr;

constexpr std::array kBudgetLimits{kMaxFileBytes, kMaxJsonValues, kMaxObjects, kMaxListedValues, kMaxHeldEntries};

[[noreturn]] void refuse_over(Budget::Item item) {
  const size_t limit = kBudgetLimits[item];
  if (item == Budget::bytes) {
    refuse("this passes the limit of {} MiB, which is for an experiment and its files together", limit >> 20);
  }
  if (item == Budget::json_values) {
    refuse(
        "the text has more than {} values; write a sweep as a range, and the rows of a large matrix as strings or "
        "in a file",
        limit);
  }
  refuse("this takes the experiment past the limit of {} {}; split it into several files", limit,
         item == Budget::objects         ? "codes, decoders and channels"
         : item == Budget::listed_values ? "values in swept lists"
                                         : "entries in matrices and polynomials");
}

}  // namespace

Budget::Budget() : outer_(std::exchange(open_budget, this)) {}

Budget::~Budget() { open_budget = outer_; }

size_t Budget::left(Item item) { return kBudgetLimits[item] - (open_budget ? open_budget->spent_[item] : 0); }

void Budget::require(Item item, size_t amount) {
  if (amount > left(item)) refuse_over(item);
}

void Budget::spend(Item item, size_t amount) {
  require(item, amount);
  if (open_budget) open_budget->spent_[item] += amount;
}

}  // namespace fecsim::experiment

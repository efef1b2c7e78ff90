#include "sim/text/size_limits.hpp"

#include <utility>

#include "codes/core/error.hpp"

namespace fecsim::text {
namespace {

thread_local ReadingQuota* open_quota = nullptr;

constexpr std::array kQuotas{kMaxFileBytes, kMaxJsonValues, kMaxObjects, kMaxListedValues, kMaxHeldEntries};

[[noreturn]] void refuse_over(ReadingQuota::Item item, size_t limit) {
  if (item == ReadingQuota::bytes) {
    refuse("this passes the limit of {} MiB{}", limit >> 20,
           limit == kMaxFileBytes ? ", which is for an experiment and its files together" : "; use a part of it");
  }
  if (item == ReadingQuota::json_values) {
    refuse(
        "the text has more than {} values; write a sweep as a range, and the rows of a large matrix as strings or "
        "in a file",
        limit);
  }
  refuse("this takes the experiment past the limit of {} {}; split it into several files", limit,
         item == ReadingQuota::objects         ? "codes, decoders and channels"
         : item == ReadingQuota::listed_values ? "values in swept lists"
                                               : "entries in matrices and polynomials");
}

}  // namespace

ReadingQuota::ReadingQuota(size_t most_bytes) : most_bytes_(most_bytes), outer_(std::exchange(open_quota, this)) {}

ReadingQuota::~ReadingQuota() { open_quota = outer_; }

size_t ReadingQuota::limit(Item item) { return open_quota && item == bytes ? open_quota->most_bytes_ : kQuotas[item]; }

size_t ReadingQuota::left(Item item) { return limit(item) - (open_quota ? open_quota->spent_[item] : 0); }

void ReadingQuota::require(Item item, size_t amount) {
  if (amount > left(item)) refuse_over(item, limit(item));
}

void ReadingQuota::spend(Item item, size_t amount) {
  require(item, amount);
  if (open_quota) open_quota->spent_[item] += amount;
}

}  // namespace fecsim::text

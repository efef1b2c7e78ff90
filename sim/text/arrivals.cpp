#include "sim/text/arrivals.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "codes/core/error.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

using Numbers = std::vector<int64_t>;

// Beyond these, RTP too (RFC 3550, A.1) suspects that the sender has started again.
constexpr int64_t kMostMisorder = 100;
constexpr size_t kMostDropout = 3000;

size_t count_steps(const Numbers& numbers, const auto& is_counted) {
  size_t count = 0;
  for (size_t i = 1; i < numbers.size(); ++i) count += is_counted(numbers[i] - numbers[i - 1]) ? 1 : 0;
  return count;
}

// A step from near one end of the counter to near the other is a wrap, unless the list jumps about anyway.
// Returns the modulus, or 0 if there was no wrap.
int64_t unwrap(Numbers& numbers) {
  const int64_t largest = std::ranges::max(numbers);
  const auto modulus = static_cast<int64_t>(std::bit_ceil<uint64_t>(std::max<int64_t>(largest + 1, 256)));
  const int64_t near = std::clamp<int64_t>(modulus / 16, 64, 4096);
  const auto is_wrap = [&](int64_t step) { return std::abs(step) >= modulus - near; };
  const auto is_jump = [&](int64_t step) { return std::abs(step) > near && !is_wrap(step); };
  if (count_steps(numbers, is_wrap) == 0 || count_steps(numbers, is_jump) > numbers.size() / 10) return 0;
  if (modulus < 65536 && (largest + 1) % 100 < 2) {
    refuse(
        "the sequence numbers start again after {}, and not at a power of two; write them in full, with no sign "
        "between the thousands",
        largest);
  }
  int64_t before = numbers[0];
  int64_t offset = 0;
  for (int64_t& number : numbers) {
    if (is_wrap(number - before)) offset += number < before ? modulus : -modulus;
    before = std::exchange(number, number + offset);
  }
  return modulus;
}

int64_t as_written(int64_t number, int64_t modulus) { return modulus == 0 ? number : number & (modulus - 1); }

// A second run of the counter would fill in the losses of the first. Late packets do not come in a long, rising row.
void require_one_run(const Numbers& numbers, int64_t modulus) {
  constexpr size_t kLongRow = 64;
  int64_t highest = numbers[0];
  for (size_t i = 1, row = 0; i < numbers.size(); ++i) {
    highest = std::max(highest, numbers[i]);
    row = numbers[i] < highest - kMostMisorder && numbers[i] >= numbers[i - 1] ? row + 1 : 0;
    if (row < kLongRow) continue;
    refuse(
        "the sequence numbers go back from {} to {} and carry on from there, as if the counter had started again; give "
        "each run its own file, or if they are only out of order, sort them",
        as_written(highest, modulus), as_written(numbers[i - kLongRow], modulus));
  }
}

// Other numbers than a counter's, such as times or offsets in bytes, would read as huge losses.
size_t span_of_counter(const Numbers& numbers) {
  const auto [first, last] = std::ranges::minmax(numbers);
  const auto span = static_cast<size_t>(last - first + 1);
  int64_t stride = 0;
  for (size_t i = 0; i < numbers.size() && stride != 1; ++i) stride = std::gcd(stride, numbers[i] - first);
  if (stride > 1)
    refuse("the sequence numbers rise in steps of {0}; if that is one packet, divide them by {0}", stride);
  if (span / 10 > numbers.size()) {
    refuse(
        "as sequence numbers, only {} of {} would have arrived; list one stream's packets that arrived, and not times "
        "or the places of errors, or else write a mark for each, 0 or 1",
        numbers.size(), span);
  }
  ReadingQuota::require(ReadingQuota::bytes, span);
  return span;
}

void require_no_leap(std::string_view marks, int64_t first, int64_t modulus) {
  const size_t longest = std::max<size_t>(kMostDropout, std::ranges::count(marks, '0'));
  for (size_t from = marks.find('?'), to = 0; from != marks.npos; from = marks.find('?', to)) {
    to = marks.find('0', from);
    if (to - from <= longest) continue;
    refuse(
        "the sequence numbers leap from {} to {}, as if two streams were mixed, or the list sorted after it wrapped "
        "round; give one stream as it arrived, or if all those were lost, write a mark for each packet",
        as_written(first + static_cast<int64_t>(from) - 1, modulus),
        as_written(first + static_cast<int64_t>(to), modulus));
  }
}

}  // namespace

Arrivals arrivals_of(Numbers numbers) {
  const bool is_newest_first = count_steps(numbers, [](int64_t step) { return step < 0; }) > numbers.size() / 2;
  if (is_newest_first) std::ranges::reverse(numbers);
  const int64_t modulus = unwrap(numbers);
  require_one_run(numbers, modulus);
  const int64_t first = std::ranges::min(numbers);
  Arrivals arrivals{std::string(span_of_counter(numbers), '?'), static_cast<uint64_t>(modulus)};
  size_t stale = 0;
  int64_t highest = first;
  for (const int64_t number : numbers) {
    highest = std::max(highest, number);
    if (std::exchange(arrivals.marks[number - first], '0') == '?') continue;
    ++arrivals.repeats;
    stale += number < highest - kMostMisorder ? 1 : 0;
  }
  if (stale > numbers.size() / 4) {
    refuse(
        "{} of the sequence numbers come again much later, as if several streams were mixed; keep one stream, or if "
        "they are duplicates, remove them",
        stale);
  }
  require_no_leap(arrivals.marks, first, modulus);
  return arrivals;
}

}  // namespace fecsim::text

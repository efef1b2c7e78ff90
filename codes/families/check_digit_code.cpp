#include "codes/families/check_digit_code.hpp"

#include "codes/analysis/codewords.hpp"
#include "codes/core/decimal.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

using Scheme = CheckDigitCode::Scheme;

// Following two messages at once takes the square of this.
constexpr size_t kMostPairedSums = 256;

// The check symbols of a message, packed into one number in base `modulus`.
class Sums {
 public:
  explicit Sums(const Scheme& scheme) : scheme_(scheme) {
    for (size_t row = 0; row < scheme.parity.rows(); ++row) count_ *= scheme.modulus;
  }

  size_t count() const { return count_; }

  size_t add(size_t sums, size_t position, Symbol digit) const {
    size_t result = 0;
    for (size_t row = 0, place = 1; place < count_; ++row, place *= scheme_.modulus)
      result += (sums / place + size_t{digit} * scheme_.parity[row][position]) % scheme_.modulus * place;
    return result;
  }
  bool issued(size_t sums) const {
    for (; sums > 0; sums /= scheme_.modulus) {
      if (sums % scheme_.modulus >= scheme_.check_limit()) return false;
    }
    return true;
  }
  size_t differences(size_t a, size_t b) const {
    size_t count = 0;
    for (; a != b; a /= scheme_.modulus, b /= scheme_.modulus) count += a % scheme_.modulus != b % scheme_.modulus;
    return count;
  }

 private:
  const Scheme& scheme_;
  size_t count_ = 1;
};

// 0 if all are.
uint64_t count_issued(const Scheme& scheme) {
  if (scheme.check_limit() == scheme.modulus) return 0;
  const Sums sums(scheme);
  std::vector<uint64_t> ways(sums.count());
  ways[0] = 1;
  for (size_t i = 0; i < scheme.parity.columns(); ++i) {
    std::vector<uint64_t> next(ways.size());
    for (size_t from = 0; from < ways.size(); ++from) {
      for (Symbol digit = 0; digit < kDecimalDigits; ++digit) next[sums.add(from, i, digit)] += ways[from];
    }
    ways = std::move(next);
  }
  uint64_t issued = 0;
  for (size_t end = 0; end < ways.size(); ++end) issued += sums.issued(end) ? ways[end] : 0;
  return issued;
}

// Follows two different messages digit by digit, and keeps the fewest differences that lead to each pair of sums.
// Where all messages are issued only the difference matters, so one of the two can stay zero.
Distance distance_of(const Scheme& scheme) {
  constexpr uint16_t kNever = UINT16_MAX / 2;
  const Sums sums(scheme);
  const bool restricted = scheme.check_limit() < scheme.modulus;
  const bool paired = restricted && sums.count() <= kMostPairedSums;
  const size_t count = sums.count();
  // The second half holds the pairs that are still equal.
  const size_t equal = paired ? count * count : count;
  std::vector<uint16_t> fewest(2 * equal, kNever);
  fewest[equal] = 0;
  for (size_t i = 0; i < scheme.parity.columns(); ++i) {
    std::vector<uint16_t> next(fewest.size(), kNever);
    for (size_t state = 0; state < fewest.size(); ++state) {
      if (fewest[state] == kNever) continue;
      const auto reach = [&](size_t pair, bool differs) {
        uint16_t& best = next[pair + (state >= equal && !differs ? equal : 0)];
        best = std::min<uint16_t>(best, fewest[state] + (differs ? 1 : 0));
      };
      std::array<size_t, kDecimalDigits> second{};
      for (Symbol b = 0; b < kDecimalDigits; ++b) second[b] = sums.add(state % count, i, b);
      for (Symbol a = 0; a < kDecimalDigits; ++a) {
        if (!paired) {
          reach(second[a], a != 0);
          reach(sums.add(state % count, i, a * (scheme.modulus - 1)), a != 0);
          continue;
        }
        const size_t first = sums.add(state % equal / count, i, a);
        for (Symbol b = 0; b < kDecimalDigits; ++b) reach(first * count + second[b], a != b);
      }
    }
    fewest = std::move(next);
  }
  size_t d = kNever;
  for (size_t pair = 0; pair < equal; ++pair) {
    if (!paired || (sums.issued(pair / count) && sums.issued(pair % count)))
      d = std::min(d, fewest[pair] + sums.differences(pair / count, pair % count));
  }
  return restricted && !paired ? Distance{.proven = d} : Distance{.exact = d};
}

Shape shape_of(const Scheme& scheme) {
  const uint64_t issued = count_issued(scheme);
  if (issued == 1) refuse("only one message has check digits below 10; use other weights");
  return {.q = std::max(kDecimalDigits, scheme.check_limit()),
          .n = scheme.parity.columns() + scheme.parity.rows(),
          .k = scheme.parity.columns(),
          .message_q = kDecimalDigits,
          .issued = issued};
}

// Rounded down, so that 100% means all.
std::string share_text(size_t missed, size_t all) {
  const size_t hundredths = 10000 * (all - missed) / all;
  return fmt::format("{} of {} ({}%)", all - missed, all, static_cast<double>(hundredths) / 100);
}

}  // namespace

Symbol Scheme::check_limit() const { return decimal_checks ? std::min(modulus, kDecimalDigits) : modulus; }

CheckDigitCode::CheckDigitCode(Scheme scheme) : Code(shape_of(scheme)), scheme_(std::move(scheme)) {
  set_distance(distance_of(scheme_));
}

Word CheckDigitCode::checks_of(WordView message) const {
  Word checks(scheme_.parity.rows());
  for (size_t row = 0; row < checks.size(); ++row) {
    for (size_t i = 0; i < message.size(); ++i) checks[row] += message[i] * scheme_.parity[row][i];
    checks[row] %= scheme_.modulus;
  }
  return checks;
}

Word CheckDigitCode::encode(WordView message) const {
  Word word;
  word.reserve(shape().n);
  word.assign(message.begin(), message.end());
  for (const Symbol check : checks_of(message)) word.push_back(std::min(check, scheme_.check_limit()));
  return word;
}

Word CheckDigitCode::message_of(WordView word) const {
  Word message(shape().k);
  for (size_t i = 0; i < message.size(); ++i) message[i] = word[i] % kDecimalDigits;
  return message;
}

Row CheckDigitCode::unissued(const Batch& messages) const {
  const std::vector<Word> lanes = messages.words();
  Row never{};
  for (size_t lane = 0; lane < kLanes; ++lane)
    never.set(lane, std::ranges::max(checks_of(lanes[lane])) >= scheme_.check_limit());
  return never;
}

bool CheckDigitCode::fits(size_t position, Symbol symbol) const {
  return symbol < (position < shape().k ? kDecimalDigits : scheme_.check_limit());
}

Symbol CheckDigitCode::weight_at(size_t row, size_t position) const {
  if (position < shape().k) return scheme_.parity[row][position];
  return position - shape().k == row ? scheme_.modulus - 1 : 0;
}

std::string CheckDigitCode::single_errors_detected() const {
  size_t all = 0;
  size_t missed = 0;
  for (size_t i = 0; i < shape().n; ++i) {
    for (Symbol meant = 0; fits(i, meant); ++meant) {
      for (Symbol typed = 0; typed < kDecimalDigits; ++typed) {
        if (typed == meant) continue;
        bool passes = fits(i, typed);
        for (size_t row = 0; row < scheme_.parity.rows(); ++row)
          passes = passes && weight_at(row, i) * meant % scheme_.modulus == weight_at(row, i) * typed % scheme_.modulus;
        ++all;
        missed += passes ? 1 : 0;
      }
    }
  }
  return share_text(missed, all);
}

// Swapping a and b changes a sum by (a - b) times the difference of their weights.
std::string CheckDigitCode::swaps_detected(size_t farthest) const {
  const int64_t modulus = scheme_.modulus;
  size_t all = 0;
  size_t missed = 0;
  for (size_t i = 0; i < shape().n; ++i) {
    for (size_t j = i + 1; j < shape().n && j - i <= farthest; ++j) {
      for (Symbol a = 0; fits(i, a); ++a) {
        for (Symbol b = 0; fits(j, b); ++b) {
          if (a == b) continue;
          bool passes = fits(i, b) && fits(j, a);
          for (size_t row = 0; passes && row < scheme_.parity.rows(); ++row)
            passes = (int64_t{a} - b) * (int64_t{weight_at(row, i)} - weight_at(row, j)) % modulus == 0;
          ++all;
          missed += passes ? 1 : 0;
        }
      }
    }
  }
  return share_text(missed, all);
}

std::vector<Fact> CheckDigitCode::facts() const {
  return {{"single_errors_detected", single_errors_detected()},
          {"adjacent_swaps_detected", swaps_detected(1)},
          {"swaps_detected", swaps_detected(shape().n)}};
}

void require_issued(const Code& code, WordView message) {
  if (is_issued(code, message)) return;
  const auto* digits = dynamic_cast<const CheckDigitCode*>(&code);
  if (digits == nullptr) refuse("this message is not issued; give another");
  const Word checks = digits->checks_of(message);
  const auto large = std::ranges::find_if(checks, [](Symbol check) { return check >= kDecimalDigits; });
  refuse("this number is not issued, because check digit {} would be {}; give another", large - checks.begin() + 1,
         *large);
}

}  // namespace fecsim

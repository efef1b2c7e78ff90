#include "codes/analysis/residue_leaders.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostBytes = size_t{1} << 28;
constexpr size_t kBytesPerEntry = 96;  // besides the residue's own

}  // namespace

mpz_class arithmetic_ball_at_most(const Shape& shape, size_t radius) {
  mpz_class sphere = 1;
  mpz_class ball = 1;
  for (size_t w = 1; w <= std::min(radius, shape.n); ++w) {
    sphere = sphere * (shape.n - w + 1) * (2 * (shape.q - 1)) / w;
    ball += sphere;
  }
  return ball;
}

ResidueLeaders::ResidueLeaders(const ArithmeticCode& code)
    : code_(code),
      most_entries_(kMostBytes / (kBytesPerEntry + 8 * mpz_size(code.multiplier().get_mpz_t()))),
      lightest_codeword_(code.shape().n) {
  order_.push_back(&*table_.emplace(0, Leader{0, 0}).first);
}

void ResidueLeaders::list_terms() {
  const Shape& shape = code_.shape();
  const mpz_class& a = code_.multiplier();
  const mpz_class modulus = a * code_.size();
  mpz_class power = 1;
  for (size_t i = 0; i < shape.n; ++i, power *= shape.q) {
    for (size_t c = 1; c < shape.q; ++c) {
      const mpz_class term = power * c;
      for (const mpz_class& number : {term, mpz_class(modulus - term)})
        terms_.emplace_back(number % a, mpz_class(number / a).get_ui());
    }
  }
}

// Two sums with one residue and different quotients differ by a codeword.
bool ResidueLeaders::add_sums_with(const Table::value_type& from) {
  mpz_class residue;
  for (const auto& [term_residue, term_quotient] : terms_) {
    residue = from.first + term_residue;
    const bool wraps = residue >= code_.multiplier();
    if (wraps) residue -= code_.multiplier();
    const Leader sum{static_cast<uint32_t>((from.second.quotient + term_quotient + (wraps ? 1 : 0)) % code_.size()),
                     from.second.weight + 1};
    const auto [entry, is_new] = table_.try_emplace(residue, sum);
    if (is_new) order_.push_back(&*entry);
    if (entry->second.quotient != sum.quotient)
      lightest_codeword_ = std::min<size_t>(lightest_codeword_, entry->second.weight + sum.weight);
  }
  return order_.size() <= most_entries_;
}

bool ResidueLeaders::grow(Budget& budget) {
  const size_t term_count = 2 * (code_.shape().q - 1) * code_.shape().n;
  const double steps =
      static_cast<double>(term_count) * (kStepsPerSum + static_cast<double>(mpz_size(code_.multiplier().get_mpz_t())));
  const size_t end = order_.size();
  stopped_ = stopped_ || term_count > most_entries_ || !budget.affords(steps * static_cast<double>(counts_.back()));
  if (stopped_) return false;
  if (terms_.empty()) list_terms();
  stopped_ = true;  // until the whole weight is there
  for (size_t i = end - counts_.back(); i < end; ++i) {
    budget.spend(steps);
    if (!add_sums_with(*order_[i])) return false;
  }
  stopped_ = false;
  counts_.push_back(order_.size() - end);
  return true;
}

// The partial sums of a codeword of weight w go from residue zero back to it with another quotient, so one of the
// steps disagrees with the table. The search has taken that step if w is at most twice the radius.
DistanceRange ResidueLeaders::distance() const {
  return {std::min(lightest_codeword_, 2 * radius() + 1), lightest_codeword_};
}

std::optional<uint64_t> ResidueLeaders::nearest_message(WordView word) const {
  mpz_class residue = code_.value_of(word);
  mpz_class quotient;
  mpz_fdiv_qr(quotient.get_mpz_t(), residue.get_mpz_t(), residue.get_mpz_t(), code_.multiplier().get_mpz_t());
  const auto found = table_.find(residue);
  if (found == table_.end()) return std::nullopt;
  return (quotient.get_ui() + code_.size() - found->second.quotient) % code_.size();
}

}  // namespace fecsim

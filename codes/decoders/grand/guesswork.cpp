#include "codes/decoders/grand/guesswork.hpp"

#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {

Flips::Flips(const LinearCode& code)
    : width_(code.shape().width()),
      count_(code.shape().n * width_),
      syndrome_limbs_((code.redundancy() * width_ + 63) / 64),
      flips_(count_, 64 * syndrome_limbs_ + count_) {
  const Matrix columns = code.form().check_columns();
  for (size_t bit = 0; bit < count_; ++bit) {
    const auto add = [&](size_t place, uint64_t value) { flips_[bit][place / 64] |= value << place % 64; };
    for (size_t place = 0; place < code.redundancy() * width_; ++place) {
      const Symbol check =
          code.field().multiply(columns[bit / width_][place / width_], 1U << (width_ - 1 - bit % width_));
      add(place, check >> place % width_ & 1);
    }
    add(64 * syndrome_limbs_ + bit, 1);
  }
}

uint32_t Flips::digest(std::span<const uint64_t> sum) const {
  uint64_t folded = 0;
  for (const uint64_t limb : sum.first(syndrome_limbs_)) folded = std::rotl(folded, 7) ^ limb;
  return static_cast<uint32_t>(folded ^ folded >> 32);
}

Guesswork::Guesswork(const Flips& flips, const Received& received)
    : flips_(flips), n_(received.symbols.size()), start_(flips[0].size()) {
  const size_t width = flips.width();
  std::vector<float> sizes = reliabilities(received, width);
  for (const size_t position : received.erasures) {
    for (size_t bit = position * width; bit < (position + 1) * width; ++bit) {
      sizes[bit] = std::numeric_limits<float>::infinity();
      Sum sum(flips[bit].begin(), flips[bit].end());
      clear_erased(sum);
      const size_t limb = std::ranges::find_if(sum, [](uint64_t bits) { return bits != 0; }) - sum.begin();
      if (limb < flips.syndrome_limbs()) erased_.emplace_back(64 * limb + std::countr_zero(sum[limb]), sum);
    }
  }
  order_ = least_first(sizes);
  Sum sum;
  for (const size_t bit : order_) {
    if (bit_of(received.symbols, width, bit)) xor_limbs(start_, flips[bit], start_);
    sum.assign(flips[bit].begin(), flips[bit].end());
    clear_erased(sum);
    columns_.push_back(flips.digest(sum));
  }
  clear_erased(start_);
}

void Guesswork::clear_erased(Sum& sum) const {
  for (const auto& [pivot, flip] : erased_) {
    if ((sum[pivot / 64] >> pivot % 64 & 1) != 0) xor_limbs(sum, flip, sum);
  }
}

std::optional<Word> Guesswork::word_after(std::span<const size_t> ranks) const {
  Sum sum = start_;
  for (const size_t rank : ranks) xor_limbs(sum, flips_[order_[rank]], sum);
  clear_erased(sum);
  const std::span<const uint64_t> bits = std::span(sum).subspan(flips_.syndrome_limbs());
  if (std::any_of(sum.begin(), sum.end() - std::ssize(bits), [](uint64_t limb) { return limb != 0; }))
    return std::nullopt;
  Word word(n_);
  for (size_t bit = 0; bit < flips_.count(); ++bit)
    word[bit / flips_.width()] = 2 * word[bit / flips_.width()] + (bits[bit / 64] >> bit % 64 & 1);
  return word;
}

}  // namespace fecsim

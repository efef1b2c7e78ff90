#include "codes/algebra/linear_map.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"
#include "codes/simd/prime_field.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostBytes = size_t{1} << 27;
constexpr size_t kMostBytesAsBits = size_t{1} << 23;

}  // namespace

LinearMap::LinearMap(const Field& field, size_t inputs, size_t outputs, const ImageOf& image_of, size_t siblings)
    : field_(field), inputs_(inputs), outputs_(outputs) {
  const size_t entries = siblings * inputs * outputs;
  if ((field.q() == 2 ? entries / 8 : 2 * entries) > kMostBytes) {
    refuse("this code needs a table of {} by {} symbols, which is more than {} MB; use fewer checks or a shorter code",
           inputs, siblings * outputs, kMostBytes >> 20);
  }
  if (field.q() == 2) {
    std::vector<uint64_t> coefficients((inputs + 63) / 64 * outputs);
    for (size_t input = inputs; input-- > 0;) {
      const WordView image = image_of(input);
      for (size_t j = 0; j < outputs; ++j) coefficients[input / 64 * outputs + j] |= uint64_t{image[j]} << input % 64;
    }
    bits_.emplace(inputs, outputs, std::move(coefficients));
    return;
  }

  entries_.resize(inputs * outputs);
  for (size_t input = inputs; input-- > 0;)
    std::copy_n(image_of(input).begin(), outputs, entries_.data() + input * outputs);
  const size_t m = field.m();
  if (field.p() != 2 || entries * m * m / 8 > kMostBytesAsBits) return;
  std::vector<uint64_t> coefficients((inputs * m + 63) / 64 * outputs * m);
  for (size_t input = 0; input < inputs; ++input) {
    add_bits_of(input, input * m % 64, std::span(coefficients).subspan(input * m / 64 * outputs * m));
  }
  bits_.emplace(inputs * m, outputs * m, std::move(coefficients));
}

LinearMap::LinearMap(const Field& field, const Matrix& matrix)
    : LinearMap(field, matrix.rows(), matrix.columns(), [&](size_t input) { return matrix[input]; }) {}

// Rows past the end of one block of 64 go into the next.
void LinearMap::add_bits_of(size_t input, size_t first_row, std::span<uint64_t> coefficients) const {
  const size_t m = field_.m();
  const uint16_t* all_masks = field_.product_masks().data();
  for (size_t j = 0; j < outputs_; ++j) {
    const uint16_t* masks = all_masks + 16 * entries_[input * outputs_ + j];
    for (size_t b = 0; b < m; ++b) coefficients[j * m + b] |= uint64_t{masks[b]} << first_row;
    if (first_row + m <= 64) continue;
    for (size_t b = 0; b < m; ++b) coefficients[(outputs_ + j) * m + b] |= uint64_t{masks[b]} >> (64 - first_row);
  }
}

Symbol LinearMap::entry(size_t input, size_t output) const {
  if (field_.q() == 2) return bits_->connects(input, output) ? 1 : 0;
  return entries_[input * outputs_ + output];
}

Word LinearMap::apply(WordView word) const {
  Word image(outputs_);
  if (field_.q() != 2) {
    for (size_t i = 0; i < inputs_; ++i) {
      for (size_t j = 0; j < outputs_ && word[i] != 0; ++j)
        image[j] = field_.add(image[j], field_.multiply(word[i], entry(i, j)));
    }
    return image;
  }
  PackedBits packed(1, inputs_);
  packed.set(0, word);
  std::vector<uint64_t> terms(outputs_);
  for (size_t block = 0; 64 * block < inputs_; ++block) {
    const std::span<const uint64_t> coefficients = bits_->block(block);
    for (size_t j = 0; j < outputs_; ++j) terms[j] ^= coefficients[j] & packed[0][block];
  }
  for (size_t j = 0; j < outputs_; ++j) image[j] = __builtin_parityll(terms[j]);
  return image;
}

void LinearMap::apply(const Batch& in, const Batch& out) const {
  if (in.bits.size() * out.bits.size() > size_t{1} << 16) check_for_stop();
  if (bits_) return bits_->apply(in.bits, out.bits);
  field_.p() == 2 ? apply_by_blocks(in, out) : apply_by_lane(in, out);
}

void LinearMap::apply_by_blocks(const Batch& in, const Batch& out) const {
  const size_t m = field_.m();
  Scratch scratch;
  const std::span<uint64_t> coefficients = scratch.array<uint64_t>(out.bits.size());
  std::ranges::fill(out.bits, Row{});
  for (size_t first = 0; first < in.length(); first += 64 / m) {
    const size_t count = std::min(64 / m, in.length() - first);
    std::ranges::fill(coefficients, 0);
    for (size_t i = 0; i < count; ++i) add_bits_of(first + i, i * m, coefficients);
    add_block(coefficients, in.slice(first, count).bits, out.bits);
  }
}

void LinearMap::apply_by_lane(const Batch& in, const Batch& out) const {
  if (field_.m() > 1) {
    std::vector<Word> words = in.words();
    for (Word& word : words) {
      word.resize(inputs_);
      word = apply(word);
    }
    return out.set_words(words);
  }
  Scratch scratch;
  const auto inputs = scratch.array<PerLane<uint32_t>>(in.length());
  const auto outputs = scratch.array<PerLane<uint32_t>>(outputs_);
  for (size_t i = 0; i < inputs.size(); ++i) rows_to_values(in.symbol(i), inputs[i]);
  multiply_matrix_modulo(field_.p(), inputs, entries_, outputs);
  for (size_t j = 0; j < outputs_; ++j) values_to_rows(outputs[j], out.symbol(j));
}

}  // namespace fecsim

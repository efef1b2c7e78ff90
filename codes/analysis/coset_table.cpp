#include "codes/analysis/coset_table.hpp"

#include <limits>

#include "codes/analysis/counting.hpp"

namespace fecsim {

double CosetTable::size_for(const LinearCode& code, size_t heaviest) {
  const Shape& shape = code.shape();
  if (code.redundancy() * shape.width() > 64) return std::numeric_limits<double>::infinity();
  return std::min(word_count(shape.q, code.redundancy()),
                  ball_size(shape.q, shape.n, std::min(heaviest, code.redundancy())));
}

// Dropping the last error of a leader leaves a leader, so each weight comes from extending the one before.
CosetTable::CosetTable(const LinearCode& code, size_t heaviest, Budget* budget)
    : field_(code.field()), width_(field_.width()) {
  const Matrix columns = code.form().check_columns();
  for (size_t i = 0; i < columns.rows(); ++i) column_keys_.push_back(key_of(columns[i]));

  const auto most = static_cast<size_t>(size_for(code, heaviest));
  const size_t key_bits = code.redundancy() * width_;
  const size_t hashed_size = std::bit_ceil(2 * most);
  direct_ = key_bits < 32 && size_t{1} << key_bits <= std::max<size_t>(hashed_size, 1 << 16);
  slots_.assign(direct_ ? size_t{1} << key_bits : hashed_size, kNone);
  leaders_.reserve(most);
  slots_[slot_of(0)] = 0;
  leaders_.push_back({});

  for (size_t first = 0; first < leaders_.size();) {
    const size_t end = leaders_.size();
    weights_.push_back(end - first);
    for (; first < end; ++first) {
      if (weights_.size() > heaviest || leaders_.size() >= most) continue;
      const size_t patterns = (columns.rows() - leaders_[first].position) * (field_.q() - 1);
      if (budget != nullptr) budget->spend(steps_a_pattern(code) * static_cast<double>(patterns));
      extend(first);
    }
  }
}

void CosetTable::extend(uint32_t parent) {
  const uint64_t parent_key = leaders_[parent].key;
  for (size_t position = parent == 0 ? 0 : leaders_[parent].position + 1; position < column_keys_.size(); ++position) {
    for (Symbol value = 1; value < field_.q(); ++value) {
      const uint64_t key = with_error(parent_key, position, value);
      uint32_t& slot = slots_[slot_of(key)];
      if (slot != kNone) continue;
      slot = leaders_.size();
      leaders_.push_back({key, parent, static_cast<uint16_t>(position), static_cast<uint16_t>(value)});
    }
  }
}

uint64_t CosetTable::key_of(WordView syndrome) const {
  uint64_t key = 0;
  for (const Symbol symbol : syndrome) key = key << width_ | symbol;
  return key;
}

uint64_t CosetTable::with_error(uint64_t key, size_t position, Symbol value) const {
  if (field_.p() == 2 && value == 1) return key ^ column_keys_[position];
  const uint64_t mask = (uint64_t{1} << width_) - 1;
  size_t shift = 0;
  for (uint64_t column = column_keys_[position]; column != 0; column >>= width_, shift += width_) {
    const Symbol before = key >> shift & mask;
    key ^= uint64_t{before ^ field_.add(before, field_.multiply(value, column & mask))} << shift;
  }
  return key;
}

}  // namespace fecsim

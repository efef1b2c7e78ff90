#include "codes/trellis/trellis_code.hpp"

#include <numeric>

#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

SparseMatrix equations_of(size_t n, const std::vector<Walk>& walks) {
  const size_t k = walks[0].k();
  std::vector<SparseMatrix::Indices> rows;
  size_t registers = n + k;
  for (const Walk& walk : walks) {
    const ShiftRegister& encoder = walk.encoder;
    const bool bites = walk.termination == Termination::tail_biting;
    const auto equate = [&](size_t column, uint32_t taps, size_t step) {
      SparseMatrix::Indices& row = rows.emplace_back(1, column);
      for (; taps != 0; taps &= taps - 1) {
        const size_t age = encoder.memory() - std::countr_zero(taps);
        if (bites || (age <= step && step - age < k))
          row.push_back(registers + (step + k - (bites ? age % k : age)) % k);
      }
    };
    for (size_t step = 0; step < walk.steps(); ++step) {
      if (step < k) equate(n + walk.reading[step], encoder.feedback(), step);
      for (size_t j = 0; j < encoder.outputs(); ++j) {
        const size_t place = walk.places[step * encoder.outputs() + j];
        if (place < n) equate(place, encoder.generators()[j], step);
      }
    }
    registers += k;
  }
  return {registers, std::move(rows)};
}

Positions all_but(size_t first, size_t count, size_t columns) {
  Positions known(count);
  std::iota(known.begin(), known.end(), first);
  return complement(known, columns);
}

Positions systematic_places(size_t n, const Walk& walk) {
  const ShiftRegister& encoder = walk.encoder;
  if (encoder.message_stream() == encoder.outputs()) return {};
  Positions places(walk.k());
  for (size_t step = 0; step < walk.k(); ++step)
    places[walk.reading[step]] = walk.places[step * encoder.outputs() + encoder.message_stream()];
  return std::ranges::count(places, n) == 0 ? places : Positions();
}

}  // namespace

TrellisCode::TrellisCode(size_t n, std::vector<Walk> walks)
    : DenseOnDemand({.n = n, .k = walks[0].k()}),
      walks_(std::move(walks)),
      equations_(equations_of(n, walks_)),
      encoder_(equations_, all_but(n, shape().k, equations_.columns())),
      systematic_(systematic_places(n, walks_[0])) {
  if (!encoder_.free().empty()) refuse("with this feedback the register cannot end as it started");
  if (!systematic_.empty()) return;
  if (!reader_.emplace(equations_, all_but(0, n, equations_.columns())).free().empty())
    refuse("two messages would share a word");
}

void TrellisCode::encode_batch(const Batch& messages, const Batch& words) const {
  Scratch scratch;
  const Rows all = scratch.rows(equations_.columns());
  std::ranges::copy(messages.bits, &all[shape().n]);
  encoder_.solve(all);
  std::ranges::copy(all.first(shape().n), words.bits.begin());
}

void TrellisCode::read_messages(const Batch& words, const Batch& messages) const {
  if (!reader_) return gather(words, systematic_, messages);
  Scratch scratch;
  const Rows all = scratch.rows(equations_.columns());
  std::ranges::copy(words.bits, all.begin());
  reader_->solve(all);
  std::ranges::copy(all.subspan(shape().n, shape().k), messages.bits.begin());
}

}  // namespace fecsim

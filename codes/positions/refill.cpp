#include "codes/positions/refill.hpp"

#include "codes/analysis/codewords.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/graph/dense_bits.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The solver is made only when it is needed, which under a decoder that keeps estimates may be never.
Refill by_equations(const SparseMatrix& equations, size_t n, Positions unknown, bool may_be_ambiguous) {
  struct Lazy {
    std::once_flag made;
    std::optional<SparseSolver> solver;
  };
  for (size_t column = n; column < equations.columns(); ++column) unknown.push_back(column);
  const auto solver = [&equations, unknown, lazy = std::make_shared<Lazy>()]() -> const SparseSolver& {
    std::call_once(lazy->made, [&] { lazy->solver.emplace(equations, unknown); });
    return *lazy->solver;
  };
  if (!may_be_ambiguous && !solver().free().empty()) refuse_as_ambiguous();
  return [&equations, solver](const Batch& words) {
    Scratch scratch;
    const Rows all = scratch.zero_rows(equations.columns());
    std::ranges::copy(words.bits, all.begin());
    solver().solve(all);
    std::ranges::copy(all.first(words.bits.size()), words.bits.begin());
  };
}

// A word less the codeword of its message. That is linear in the word, but for a constant, and zero just on codewords.
Rows residue_of(const Code& code, const Batch& words, Scratch& scratch) {
  const Batch messages = scratch.batch(code.shape().k, 1);
  const Batch again = scratch.batch(words.length(), 1);
  code.read_messages(words, messages);
  code.encode_batch(messages, again);
  xor_rows(again.bits, words.bits, again.bits);
  return again.bits;
}

// The bits that are missing are those whose residues add up to the word's.
Refill by_residues(const Code& code, const Positions& unsent) {
  const size_t n = code.shape().n;
  const size_t count = unsent.size();
  const Word of_zeros = code.encode(code.message_of(Word(n)));
  DenseBits system(count, n + count);
  for (size_t first = 0; first < count; first += kLanes) {
    Scratch scratch;
    const Batch units{.bits = scratch.zero_rows(n)};
    for (size_t i = first; i < std::min(count, first + kLanes); ++i) units.bits[unsent[i]].flip(i - first);
    const Rows residues = residue_of(code, units, scratch);
    for (size_t j = 0; j < n; ++j)
      (residues[j] ^ Row::filled(of_zeros[j] != 0)).for_each_lane([&](size_t lane) { system.flip(first + lane, j); });
  }
  for (size_t i = 0; i < count; ++i) system.flip(i, n + i);
  const Positions pivots = system.echelonise(true);
  if (pivots.back() >= n) refuse_as_ambiguous();

  std::vector<uint64_t> coefficients((count + 63) / 64 * count);
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < count; ++j) coefficients[i / 64 * count + j] |= uint64_t{system.has_one(i, n + j)} << i % 64;
  }
  return [&code, unsent, pivots, solution = BitMap(count, count, std::move(coefficients))](const Batch& words) {
    Scratch scratch;
    const Batch seen = scratch.batch(pivots.size(), 1);
    const Batch missing = scratch.batch(pivots.size(), 1);
    gather({.bits = residue_of(code, words, scratch)}, pivots, seen);
    solution.apply(seen.bits, missing.bits);
    scatter(missing, unsent, words);
  };
}

Refill by_erasing(const std::shared_ptr<const Decoder>& filler, const Positions& unsent) {
  return [filler, unsent](const Batch& words) {
    Scratch scratch;
    const Rows erased = scratch.zero_rows(words.length());
    for (const size_t position : unsent) erased[position] = Row::filled(true);
    filler->decode_batch({.bits = words.bits, .width = words.width, .erased = erased}, scratch.rows(1));
  };
}

std::unique_ptr<Decoder> erasure_decoder_inside(const Code& code) {
  const Wrapper* wrapper = code.wrapper();
  return wrapper != nullptr ? wrapper->around(erasure_decoder_inside(wrapper->inner())) : erasure_decoder(code);
}

Refill by_inactivation(const Code& code, const Positions& unsent) {
  const std::shared_ptr<const Decoder> filler = erasure_decoder_inside(code);
  if (!filler->decode({Word(code.shape().n), unsent})) refuse_as_ambiguous();
  return by_erasing(filler, unsent);
}

Refill by_decoding(const Code& code, const Positions& unsent) {
  std::unique_ptr<Decoder> bounded = bounded_decoder(code);
  const size_t d = bounded->guarantee().d;
  if (unsent.size() >= d) {
    refuse("without {} positions two messages could share a word; a nonlinear code of distance {} can lose at most {}",
           unsent.size(), d, d - 1);
  }
  return by_erasing(restrict_to({.t = 0, .d = d}, std::move(bounded)), unsent);
}

}  // namespace

Refill refill_for(const Code& mother, const Positions& unsent, bool may_be_ambiguous) {
  if (unsent.empty()) return {};
  // A short nonlinear code may have a few words that no sample would meet.
  if (!mother.is_on_a_graph() && can_list_codewords(mother)) return by_decoding(mother, unsent);
  if (reads_without(mother, unsent)) return {};
  const size_t width = mother.shape().width();
  if (const SparseMatrix* equations = mother.equations())
    return by_equations(*equations, mother.shape().n * width, bits_at(unsent, width), may_be_ambiguous);
  if (is_fountain(mother) && mother.shape().q > 2) return by_inactivation(mother, unsent);
  return is_affine(mother) ? by_residues(mother, unsent) : by_decoding(mother, unsent);
}

void refuse_as_ambiguous() { refuse("with these positions two messages would share a word; send more of them"); }

}  // namespace fecsim

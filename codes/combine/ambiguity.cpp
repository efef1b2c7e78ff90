#include "codes/combine/ambiguity.hpp"

#include "codes/algebra/linear_code.hpp"
#include "codes/combine/parts.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/erasures/sparse.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The graph inside the wrappers, unless they add checks of their own.
Mother mother_to_solve(const Code& code) {
  Mother inside = mother_of(code);
  const bool says_all = !inside.positions.ignores_symbols() && inside.positions.words() == 1 &&
                        inside.code->shape().k == code.shape().k + inside.positions.known().size();
  if (says_all && has_sparse_equations(*inside.code)) return inside;
  return {&code.wrapper()->inner(), *code.wrapper()->positions()};
}

}  // namespace

Ambiguity::Ambiguity(const Code& code) : mother_(mother_to_solve(code)), least_(symbols_of_message(code.shape())) {
  const Code& plain = mother_.code->unshifted();
  if (has_sparse_equations(plain) || (suits_dense_elimination(plain) && as_linear(plain) != nullptr))
    solver_ = erasure_decoder(plain);
}

Row Ambiguity::among(const Row& lanes, const Batch& words, const Places& heard) const {
  Scratch scratch;
  const Batch zeros{scratch.zero_rows(words.bits.size()), words.width, words.erased};
  const Batch word = mother_.positions.restore(zeros, 0, scratch, heard);
  if (!or_all(word.erased).any()) return {};
  if (!solver_) return ~erased_at_most(word.length() - least_, word);
  const Code& plain = mother_.code->unshifted();
  const bool are_alike = words.erased.empty();
  const Output output{scratch.batch(plain.shape().k, plain.shape().message_width()), scratch.rows(1),
                      are_alike ? Row::first(1) : lanes};
  solver_->decode_messages(plain, word, output);
  return are_alike ? Row::filled((output.failed[0] & output.wanted).any()) : output.failed[0];
}

}  // namespace fecsim

#include "codes/combine/erasures_through_mother.hpp"

#include "codes/core/wrapper.hpp"
#include "codes/decoders/erasures/sparse.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/positions/position_map.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class SolvingAsSent : public BatchDecoder {
 public:
  SolvingAsSent(const Code& code, std::unique_ptr<Decoder> inner)
      : BatchDecoder(code, {.guarantee = {.d = code.distance().at_least(), .beyond = Guarantee::Beyond::solves},
                            .working_bytes = inner->traits().working_bytes}),
        inner_(std::move(inner)) {}

  // Behind the map, copies of a symbol may outvote a wrong one.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    Output own = output;
    own.words = scratch.rows(words.bits.size());
    inner_->decode_messages(code, {scratch.copy_of(words.bits), words.width, words.erased}, own);
    output.failed[0] |= ~agreeing_lanes(words, own.words);
    copy_lanes(~output.failed[0], own.words, words.bits);
    deliver_words(code, words, output);
  }

 private:
  std::unique_ptr<Decoder> inner_;
};

}  // namespace

bool solves_through_mother(const Code& code) {
  const Code* mother = &code;
  for (; mother->wrapper() != nullptr; mother = &mother->wrapper()->inner()) {
    const PositionMap* map = mother->wrapper()->positions();
    if (map == nullptr || map->ignores_symbols()) return false;
  }
  return has_sparse_equations(*mother) && !suits_dense_elimination(code);
}

std::unique_ptr<Decoder> solving_as_sent(const Code& code, std::unique_ptr<Decoder> through_mother) {
  return std::make_unique<SolvingAsSent>(code, std::move(through_mother));
}

}  // namespace fecsim

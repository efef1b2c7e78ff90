#include "codes/decoders/erasures/sparse.hpp"

#include "codes/decoders/erasures/lane_peeling.hpp"
#include "codes/decoders/lane_lists.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/graph/inactivation.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The wanted lanes that have at least k symbols.
Row with_enough_symbols(const Code& code, const Batch& words, const Row& wanted) {
  return words.erased.empty() ? wanted : wanted & erased_at_most(code.shape().n - code.shape().k, words);
}

class SparseErasureDecoder : public BatchDecoder {
 public:
  SparseErasureDecoder(const Code& code, const SparseMatrix& checks, const Guarantee& guarantee)
      : BatchDecoder(code, {.guarantee = guarantee, .working_bytes = Inactivation::working_bytes(checks)}),
        checks_(checks),
        own_(own_columns(checks)) {}

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    const Row lanes = with_enough_symbols(code, words, output.wanted);
    output.failed[0] = lanes.any() ? ~solve(words, lanes) : Row::filled(true);
    deliver_words(code, words, output);
  }

 private:
  // A pass over all lanes costs about as much as solving one word alone, so the last slow words are left to that.
  Row solve(const Batch& words, const Row& lanes) const {
    Scratch scratch;
    const Batch filled{.bits = scratch.copy_of(words.bits), .erased = words.erased};
    LanePeeling peeling(checks_, own_, filled, lanes, scratch);
    for (size_t passes = 0; count_moments({&lanes, 1}, peeling.moving()).sum > passes; ++passes) peeling.pass();
    peeling.inactivate();
    const Row solved = peeling.finish();
    copy_lanes(solved, filled.bits, words.bits);
    return solved;
  }

  SparseMatrix checks_;
  Positions own_;
};

// Every sum has several intermediate symbols, so there is nothing to peel until some are set aside.
class RaptorDecoder : public BatchDecoder {
 public:
  RaptorDecoder(const RaptorCode& code, const Guarantee& guarantee)
      : BatchDecoder(code, {.guarantee = guarantee, .working_bytes = Inactivation::working_bytes(code.system().sums)}),
        system_(code.system()) {}

  // A message that arrived whole needs only to be checked against the repair symbols.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    deliver_words(code, words, output);
    const Row lanes = with_enough_symbols(code, words, output.wanted);
    const Row whole = lanes & ~or_all(words.slice(0, code.shape().k).erased);
    Row solved = whole == lanes ? Row{} : solve(words, lanes ^ whole, output.messages);
    if (whole.any() || (solved.any() && !output.words.empty())) {
      Scratch scratch;
      const Batch codewords = scratch.batch(words.length(), words.width);
      code.encode_batch(output.messages, codewords);
      solved |= whole & agreeing_lanes(words, codewords.bits);
      copy_lanes(solved, codewords.bits, output.words);
    }
    output.failed[0] = ~solved;
  }

 private:
  // Fills in the messages of the lanes that it returns.
  Row solve(const Batch& words, const Row& lanes, const Batch& messages) const {
    Scratch scratch;
    const Rows present = scratch.rows(words.length());
    std::ranges::transform(words.erased, present.begin(), [](const Row& erased) { return ~erased; });
    LaneLists received(present, scratch);
    LaneLists lost(words.erased.first(messages.length()), scratch);
    Inactivation solver(system_.sums, &system_.dense);
    const Positions intermediate = complement({}, system_.sums.columns());
    Positions rows = complement({}, system_.zeros);
    Word sums(system_.zeros);
    Row solved{};
    lanes.for_each_lane([&](size_t lane) {
      rows.resize(system_.zeros);
      sums.resize(system_.zeros);
      for (const size_t position : received.of(lane)) {
        rows.push_back(system_.zeros + position);
        sums.push_back(words.symbol(position, lane));
      }
      solver.arrange(rows, intermediate);
      if (!solver.solve(sums)) return;
      for (const size_t position : lost.of(lane)) {
        Symbol symbol = 0;
        for (const uint32_t column : system_.sums[system_.zeros + position]) symbol ^= solver.values()[column];
        messages.set_symbol(position, lane, symbol);
      }
      solved.flip(lane);
    });
    return solved;
  }

  const RaptorEquations& system_;
};

}  // namespace

bool has_sparse_equations(const Code& code) {
  return as_raptor(code) != nullptr || (code.is_on_a_graph() && own_checks_of(code));
}

// A fountain code is decoded again and again, a few words at a time, where that would pay for all.
bool suits_dense_elimination(const Code& code) {
  const Shape& shape = code.shape();
  return shape.q == 2 && shape.n * (shape.n - shape.k) <= (is_fountain(code) ? 1U << 10 : 1U << 15);
}

std::unique_ptr<Decoder> inactivation_decoder(const Code& code, const Guarantee& guarantee) {
  if (!has_sparse_equations(code) || (suits_dense_elimination(code) && as_linear(code) != nullptr)) return nullptr;
  if (const RaptorCode* raptor = as_raptor(code)) return std::make_unique<RaptorDecoder>(*raptor, guarantee);
  return std::make_unique<SparseErasureDecoder>(code, *own_checks_of(code), guarantee);
}

}  // namespace fecsim

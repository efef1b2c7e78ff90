#include "codes/decoders/field_beliefs/decoder.hpp"

#include "codes/decoders/field_beliefs/chances.hpp"
#include "codes/decoders/field_beliefs/walsh_kernel.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

FieldGraph field_graph_of(const FieldChecks& checks) {
  const size_t q = checks.field.q();
  std::vector<SparseMatrix::Indices> edges(checks.graph.columns());
  for (uint32_t edge = 0; edge < checks.graph.ones(); ++edge) edges[checks.graph.entries()[edge]].push_back(edge);
  std::vector<uint8_t> products(q * q);
  for (size_t i = 0; i < products.size(); ++i) products[i] = checks.field.multiply(i / q, i % q);
  return {q, checks.graph, SparseMatrix(checks.graph.ones(), std::move(edges)), checks.elements, std::move(products)};
}

// The wanted lanes of a batch, one after another.
class WordsOfBatch : public FieldWords {
 public:
  WordsOfBatch(const FieldGraph& graph, const FieldRule& rule, const Beliefs& llrs, const Output& output,
               Scratch& scratch)
      : graph_(graph),
        rule_(rule),
        llrs_(llrs),
        output_(output),
        symbols_(scratch.array<ShortPerLane>(graph.checks.columns())) {
    std::ranges::fill(symbols_, ShortPerLane{});
    output.failed[0] = Row{};
  }

  // A word that arrives as a codeword counts no iteration, and goes on only for its extrinsic LLRs.
  size_t take(std::span<float> chances) override {
    while (next_ < kLanes) {
      const size_t lane = next_++;
      if (!output_.wanted[lane]) continue;
      for (size_t i = 0; i < symbols_.size(); ++i)
        find_chances(llrs_, i, lane, chances.subspan(i * graph_.q, graph_.q));
      if (!rule_.stops_early || !arrives_whole(chances, lane)) return lane;
      output_.count("iterations", lane, 0);
      whole_.flip(lane);
      if (rule_.tells_beliefs) return lane;
    }
    return kNowhere;
  }

  void give(size_t lane, const Outcome& outcome) override {
    const size_t q = graph_.q;
    const size_t width = width_of(q);
    for (size_t i = 0; i < output_.extrinsic.size() / width; ++i) {
      find_extrinsic(outcome.heard.subspan(i * q, q), outcome.told.subspan(i * q, q), lane,
                     output_.extrinsic.subspan(i * width, width));
    }
    if (whole_[lane]) return;
    for (size_t i = 0; i < symbols_.size(); ++i) symbols_[i][lane] = outcome.symbols[i];
    output_.failed[0].set(lane, !outcome.holds);
    output_.count("iterations", lane, outcome.iterations);
  }

  void write(const Batch& words) const {
    for (size_t i = 0; i < symbols_.size(); ++i) values_to_rows(symbols_[i], words.symbol(i));
  }

 private:
  // The symbols are decided only as far as they are needed, since mostly an early check shows that it does not.
  bool arrives_whole(std::span<const float> chances, size_t lane) {
    constexpr auto kRival = static_cast<float>(1 / kClearLead);
    const auto is_rival = [](float chance) { return chance >= kRival; };
    const auto chances_at = [&](size_t column) { return chances.subspan(column * graph_.q, graph_.q); };
    const auto likeliest = [&](size_t column) {
      const std::span<const float> own = chances_at(column);
      return std::ranges::find_if(own, is_rival) - own.begin();
    };
    if (!graph_.holds(likeliest)) return false;
    for (size_t i = 0; i < symbols_.size(); ++i) {
      if (std::ranges::count_if(chances_at(i), is_rival) > 1) return false;
      symbols_[i][lane] = likeliest(i);
    }
    return true;
  }

  const FieldGraph& graph_;
  const FieldRule& rule_;
  Beliefs llrs_;
  const Output& output_;
  std::span<ShortPerLane> symbols_;
  size_t next_ = 0;
  Row whole_{};  // the lanes that arrived as codewords
};

class FieldBeliefDecoder : public BatchDecoder {
 public:
  FieldBeliefDecoder(const SparseFieldCode& code, const FieldRule& rule)
      : BatchDecoder(code, {.guarantee = Guarantee::of_clean_words(),
                            .input = Input::llrs,
                            .weighs_symbols = true,
                            .value_of_a_sign = llr_of_a_sign(code.shape().rate()),
                            .keeps_estimates = true,
                            .fails_gently = true,
                            .gives_extrinsic = true}),
        graph_(field_graph_of(code.checks())),
        rule_(rule) {
    traits_.working_bytes = bytes_to_pass_messages(graph_, rule) + code.shape().n * sizeof(ShortPerLane);
  }

  // Extrinsic LLRs are the best that they can be only after all the iterations.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    FieldRule rule = rule_;
    rule.tells_beliefs = !output.extrinsic.empty();
    rule.stops_early = !rule.tells_beliefs || output.ends_early;
    WordsOfBatch lanes(graph_, rule, llrs_of(words, traits_.value_of_a_sign, scratch), output, scratch);
    pass_field_messages(graph_, rule, lanes);
    lanes.write(words);
    deliver_words(code, words, output);
  }

 private:
  FieldGraph graph_;
  FieldRule rule_;
};

}  // namespace

std::unique_ptr<Decoder> field_sum_product(const SparseFieldCode& code, const Arguments& arguments) {
  for (const char* name : {"window", "osd"}) {
    if (arguments.has(name))
      arguments.refuse(name, "this is for binary codes, and this one is over GF({}); leave it out", code.shape().q);
  }
  const auto iterations = static_cast<uint32_t>(arguments.count("iterations"));
  return std::make_unique<FieldBeliefDecoder>(code, FieldRule{iterations, arguments.text("schedule") == "flooding"});
}

}  // namespace fecsim

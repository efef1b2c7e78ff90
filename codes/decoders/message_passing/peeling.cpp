// The peeling decoder: a check with one erased bit gives that bit.
#include "codes/core/scratch.hpp"
#include "codes/decoders/erasures/lane_peeling.hpp"
#include "codes/decoders/message_passing/graph_decoder.hpp"
#include "codes/graph/fountain.hpp"

namespace fecsim {
namespace {

class PeelingDecoder : public BatchDecoder {
 public:
  PeelingDecoder(const Code& code, const SparseMatrix& checks)
      : BatchDecoder(code, {.guarantee = Guarantee::of_clean_words(), .keeps_estimates = true}),
        checks_(checks),
        own_(is_fountain(code) ? own_columns(checks) : Positions()) {}

  // An iteration is a pass over the checks that recovers something: in an LT code, something of the message.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    LanePeeling peeling(checks_, own_, words, output.wanted, scratch);
    std::array<uint32_t, kLanes> iterations{};
    while (peeling.moving().any()) {
      peeling.pass();
      peeling.moving().for_each_lane([&](size_t lane) { ++iterations[lane]; });
    }
    output.failed[0] = ~peeling.finish();
    deliver_words(code, words, output);
    output.wanted.for_each_lane([&](size_t lane) { output.count("iterations", lane, iterations[lane]); });
  }

 private:
  SparseMatrix checks_;
  Positions own_;
};

std::unique_ptr<Decoder> make_peeling(const Code& code, Arguments&) {
  return on_checks_of(code, "peeling", [](const Code& linear, const SparseMatrix& checks) {
    return std::make_unique<PeelingDecoder>(linear, checks);
  });
}

}  // namespace

DecoderFamily peeling_family() {
  return {{.name = "peeling",
           .summary = "Fills in each erased bit that is alone in some check, until it is stuck. It corrects no errors.",
           .parameters = {},
           .example = R"("peeling")"},
          make_peeling};
}

}  // namespace fecsim

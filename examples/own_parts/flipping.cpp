// A decoder that takes LLRs and gives messages: weighted bit flipping (Kou, Lin and Fossorier), on any check matrix.
#include <cmath>
#include <fecsim/parts.hpp>

using namespace fecsim;

class Flipping : public MessageDecoder {
 public:
  Flipping(const Code& code, size_t most) : MessageDecoder(code), checks_(parity_checks(code)), most_(most) {}

  Input input() const override { return Input::llrs; }

  // A batch holds 512 words, each in a lane of every row.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    output.wanted.for_each_lane([&](size_t lane) {
      size_t flips = 0;
      std::optional<size_t> suspect;
      for (; (suspect = chief_suspect(words, lane)) && flips < most_; ++flips) words.bits[*suspect].flip(lane);
      output.failed[0].set(lane, suspect.has_value());
      output.count("flips", lane, flips);
    });
    code.read_messages(words, output.messages);
  }

 private:
  // Nothing once every check holds. A check blames or clears its bits as firmly as the least sure of them was received.
  std::optional<size_t> chief_suspect(const Batch& words, size_t lane) const {
    check_for_stop();
    std::vector<float> blame(checks_.columns());
    bool any_fails = false;
    for (size_t row = 0; row < checks_.rows(); ++row) {
      bool fails = false;
      float weight = 1000;
      for (const size_t bit : checks_[row]) {
        fails ^= words.bits[bit][lane];
        if (!words.soft.empty()) weight = std::min(weight, std::abs(words.soft[bit][lane]));
      }
      for (const size_t bit : checks_[row]) blame[bit] += fails ? weight : -weight;
      any_fails |= fails;
    }
    return any_fails ? std::optional<size_t>(std::ranges::max_element(blame) - blame.begin()) : std::nullopt;
  }

  SparseMatrix checks_;
  size_t most_;
};

DecoderFamily flipping_family() {
  return {{.name = "flipping",
           .summary = "Flips the most suspect bit until every check holds.",
           .parameters = {Parameter::integer("flips", "most bits flipped", 1, 10000).defaults_to(30)},
           .example = R"({"type": "flipping", "flips": 10})"},
          [](const Code& code, Arguments& given) { return std::make_unique<Flipping>(code, given.count("flips")); }};
}

// Codes pasted side by side: each encodes the same message, so their distances add up.
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/analysis/word_list.hpp"
#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

// A larger code lends its first messages, which are those that start with zeros.
std::unique_ptr<Code> juxtaposed_code(const Parts& parts, size_t n, size_t k) {
  Matrix generator(k, n);
  size_t start = 0;
  for (const Part& part : parts) {
    const Shape& shape = part.code()->shape();
    for (size_t i = 0; i < k; ++i) {
      Word message(shape.k);
      message[shape.k - k + i] = 1;
      std::ranges::copy(part.code()->encode(message), generator[i].subspan(start).begin());
    }
    start += shape.n;
  }
  return std::make_unique<LinearCode>(
      SystematicForm::from_generator(as_linear(*parts.front().code())->field(), generator));
}

class Juxtaposed : public Code {
 public:
  // Messages are read from `smallest`, every one of whose own is in use.
  Juxtaposed(Parts parts, size_t smallest, size_t n)
      : Code(shape_of_size(parts[smallest].code()->shape().q, n, message_count(parts[smallest].code()->shape()))),
        parts_(std::move(parts)),
        reader_(*parts_[smallest].code()) {
    for (size_t i = 0; i < smallest; ++i) reader_start_ += parts_[i].code()->shape().n;
  }

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    const PerLane<uint32_t> numbers = numbers_of(messages, shape());
    size_t start = 0;
    for (const Part& part : parts_) {
      const Code& code = *part.code();
      Scratch scratch;
      const Batch own = scratch.batch(code.shape().k, code.shape().message_width());
      set_messages_numbered(numbers, code.shape(), own);
      code.encode_batch(own, words.slice(start, code.shape().n));
      start += code.shape().n;
    }
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch own = scratch.batch(reader_.shape().k, reader_.shape().message_width());
    reader_.read_messages(words.slice(reader_start_, reader_.shape().n), own);
    set_messages_numbered(numbers_of(own, reader_.shape()), shape(), messages);
  }

 private:
  Parts parts_;
  const Code& reader_;
  size_t reader_start_ = 0;
};

std::optional<size_t> distance_by_pairs(const Code& code) {
  const double size = code_size(code.shape());
  if (!can_list_codewords(code) || size * size * static_cast<double>(code.shape().n) > kSetUpSteps) return std::nullopt;
  return least_distance(code.shape().q, all_codewords(code), INFINITY).value();
}

std::unique_ptr<Code> make_juxtapose(Arguments& arguments) {
  const Parts& parts = arguments.parts("codes");
  require_alike(parts);
  size_t n = 0;
  Distance distance{.proven = 0};
  for (const Part& part : parts) {
    n = require_length(n + part.code()->shape().n);
    distance.proven += part.code()->distance().at_least();
  }
  const auto smallest =
      std::ranges::min_element(parts, {}, [](const Part& part) { return part.code()->shape().log2_size(); });
  std::unique_ptr<Code> code = all_linear(parts) ? juxtaposed_code(parts, n, smallest->code()->shape().k)
                                                 : std::make_unique<Juxtaposed>(parts, smallest - parts.begin(), n);
  if (!all_linear(parts)) distance.exact = distance_by_pairs(*code);
  code->set_distance(distance);
  if (auto* linear = dynamic_cast<LinearCode*>(code.get())) look_for_distance(*linear);
  if (distance = code->distance(); !distance.exact) distance.designed = distance.proven;
  code->set_distance(distance);
  return code;
}

}  // namespace

CodeFamily juxtapose_family() {
  return {{.name = "juxtapose",
           .summary = "The i-th words of several codes, side by side. It has as many words as the smallest, and at "
                      "least the sum of their distances.",
           .parameters = {Parameter::codes("codes", "the codes, from left to right")},
           .example = R"({"type": "juxtapose", "codes": ["hamming:r=3", "parity:k=4"]})"},
          make_juxtapose};
}

}  // namespace fecsim

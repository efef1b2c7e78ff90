#include "codes/combine/interleaving.hpp"

#include <numeric>

#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

// `place(word, i)` is where a symbol is sent.
template <class Place>
std::unique_ptr<Code> interleaved_by(const std::shared_ptr<const Code>& code, size_t depth, const Place& place) {
  const size_t length = code->shape().trial_length();
  Positions order(length * depth);
  for (size_t i = 0; i < order.size(); ++i) order[place(i / length, i % length)] = i;
  return interleaved_code(code, std::move(order), depth);
}

std::unique_ptr<Code> make_interleaved(Arguments& arguments) {
  const std::shared_ptr<const Code> inner = plain_part(arguments, "code");
  const size_t length = inner->shape().trial_length();
  const size_t depth = arguments.count("depth");
  check_trial_size(arguments, depth * length * inner->shape().width());
  const std::string kind = arguments.text("kind");
  if (kind == "random") {
    const Positions places = random_order(length * depth, arguments.count_or("seed", 1));
    return interleaved_by(inner, depth, [&](size_t word, size_t i) { return places[word * length + i]; });
  }
  if (arguments.has("seed")) {
    arguments.refuse("seed", R"(a {} interleaver draws nothing; remove the seed, or set "kind" to "random")", kind);
  }
  if (kind == "block") return block_interleaved(inner, depth);
  // Symbol i is delayed by i (depth - 1) places. Where length and depth share a factor, words would collide, so each
  // run of depth / gcd words starts one place later than the run before.
  const size_t run = depth / std::gcd(length, depth);
  return interleaved_by(
      inner, depth, [&](size_t word, size_t i) { return (word * length + word / run + i * depth) % (length * depth); });
}

}  // namespace

std::unique_ptr<Code> block_interleaved(const std::shared_ptr<const Code>& code, size_t depth) {
  return interleaved_by(code, depth, [&](size_t word, size_t i) { return i * depth + word; });
}

CodeFamily interleave_family() {
  return {
      {.name = "interleave",
       .summary = "Several words sent together with their symbols shuffled, so that a burst is shared among them. "
                  "Decoding and counting are word by word.",
       .parameters = {Parameter::code("code", "the inner code"),
                      Parameter::integer("depth", "interleaver depth", 1, kMaxLength),
                      Parameter::choice("kind", "the order of the symbols", {"block", "random", "convolutional"}),
                      Parameter::integer("seed", "chooses the random order; by default 1", 0, INT32_MAX).optional()},
       .example = R"({"type": "interleave", "code": {"type": "hamming", "r": 3}, "depth": 8})"},
      make_interleaved};
}

}  // namespace fecsim

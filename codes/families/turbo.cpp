// Turbo codes: the parallel concatenation of Berrou, Glavieux and Thitimajshima.
#include "codes/families/turbo.hpp"

#include "codes/core/split_mix.hpp"
#include "codes/families/crc_models.hpp"
#include "codes/families/puncturing.hpp"
#include "codes/families/taps.hpp"
#include "codes/standards/lte.hpp"

namespace fecsim {
namespace {

// The message is its first output.
ShiftRegister constituent_from(Arguments& arguments) {
  if (!arguments.has("generators")) {
    if (arguments.has("feedback") && arguments.text("feedback") != "13")
      arguments.refuse("feedback", R"(give "generators" too)");
    arguments.set("generators", Texts{"13", "15"});
  }
  const auto [given, inverted] = encoder_from(arguments, UsualFeedback::first_generator);
  if (inverted != 0) arguments.refuse("generators", R"(only a "convolutional" code may have an inverted output)");
  std::vector<uint32_t> generators = given.generators();
  std::erase(generators, given.feedback());
  if (generators.empty())
    arguments.refuse("generators",
                     R"(none differs from the feedback, so there is no parity; add one, as in ["13", "15"])");
  generators.insert(generators.begin(), given.feedback());
  return {std::move(generators), given.feedback()};
}

Positions listed_interleaver(Arguments& arguments, size_t k) {
  Integers listed = arguments.integers("interleaver");
  // It has every position, so it shows where its counting starts.
  if (const auto [least, most] = std::ranges::minmax(listed); least == 1 && static_cast<size_t>(most) == k) {
    for (int64_t& bit : listed) --bit;
    arguments.set("interleaver", listed);
  }
  Positions order(listed.begin(), listed.end());
  if (order.size() != k) arguments.refuse("interleaver", "it has {} positions, and k is {}", order.size(), k);
  std::vector<bool> is_read(k);
  for (const size_t bit : order) {
    if (bit >= k || is_read[bit])
      arguments.refuse("interleaver", "{} is {}; list each of 0 to {} once", bit,
                       bit >= k ? "too large" : "there twice", k - 1);
    is_read[bit] = true;
  }
  return order;
}

Positions interleaver_from(Arguments& arguments, size_t k) {
  const auto* kind = std::get_if<std::string>(&arguments.value("interleaver"));
  if (kind != nullptr && *kind == "random") return random_order(k, arguments.count_or("seed", 1));
  if (arguments.has("seed"))
    arguments.refuse("seed", R"(this interleaver draws nothing; remove the seed, or set "interleaver" to "random")");
  if (kind == nullptr) return listed_interleaver(arguments, k);
  Positions order = standards::lte_interleaver(k);
  if (!order.empty()) return order;
  arguments.refuse("k", R"(LTE has no interleaver for {}; {}, or use "interleaver": "random")", k,
                   nearest_block_sizes(arguments, standards::lte_sizes()));
}

std::unique_ptr<TurboCode> plain_turbo_code(Arguments& arguments) {
  constexpr size_t kUnsent = SIZE_MAX;
  const size_t k = arguments.count("k");
  const ShiftRegister encoder = constituent_from(arguments);
  const size_t outputs = encoder.outputs();
  const size_t streams = 2 * outputs - 1;
  if (streams > 31) arguments.refuse("generators", "there are {} with parity, and the most is 15", outputs - 1);
  const Puncturing puncturing = puncturing_from(arguments, streams);
  if (const size_t most = kMaxSparseLength / streams - 2 * encoder.memory(); k > most)
    arguments.refuse("k", "{} makes too long a word; the most is {}", k, most);

  std::vector<Walk> walks{{encoder, Termination::zero, complement({}, k), {}},
                          {encoder, Termination::zero, interleaver_from(arguments, k), {}}};
  size_t n = 0;
  for (size_t step = 0; step < k; ++step) {
    walks[1].places.push_back(kUnsent);
    for (size_t j = 0; j < streams; ++j)
      walks[j < outputs ? 0 : 1].places.push_back((puncturing[step % puncturing.size()] >> j & 1) != 0 ? n++ : kUnsent);
  }
  for (Walk& walk : walks) {
    while (walk.places.size() < walk.steps() * outputs) walk.places.push_back(n++);
  }
  for (Walk& walk : walks) std::ranges::replace(walk.places, kUnsent, n);
  try {
    return std::make_unique<TurboCode>(n, std::move(walks));
  } catch (const InputError& error) {
    arguments.refuse("puncture", "{}; send more of the message", error.what());
  }
}

std::unique_ptr<Code> make_turbo(Arguments& arguments) { return with_any_crc(arguments, plain_turbo_code(arguments)); }

Parameter interleaver_parameter() {
  Parameter parameter =
      Parameter::integers("interleaver", "the message bits in the order that the second encoder reads them", 0,
                          kMaxSparseLength)
          .optional();
  parameter.choices = {"qpp", "random"};
  parameter.fallback = parameter.choices.front();
  return parameter;
}

// Each encoder sends one parity bit in so many.
std::vector<Ladder> turbo_ladders(size_t bits) {
  const char* const interleaver = standards::lte_interleaver(bits).empty() ? "random" : "qpp";
  Ladder ladder;
  for (const size_t period : {16, 12, 8, 6, 4, 3, 2, 1}) {
    std::string first(period, '0');
    std::string second = first;
    first[0] = second[period / 2] = '1';
    ladder.push_back(fmt::format(R"(turbo:k={},interleaver={},puncture=["{}","{}","{}"])", bits, interleaver,
                                 std::string(period, '1'), first, second));
  }
  return {ladder};
}

}  // namespace

Parameter turbo_crc_parameter() {
  return Parameter::text("crc",
                         "takes the last of the k bits: the name of a CRC model, such as CRC24B, or a polynomial")
      .optional();
}

std::unique_ptr<Code> with_any_crc(Arguments& arguments, std::unique_ptr<TurboCode> code) {
  if (!arguments.has("crc")) return code;
  const CrcModel crc = carried_crc_from(arguments);
  const size_t k = code->shape().k;
  if (k <= crc.width)
    arguments.refuse("k", "{} includes the {} bits of the CRC, which leave no message; raise it", k, crc.width);
  if (k > kMaxLength) arguments.refuse("k", "{} is too long for a CRC; the most is {}", k, kMaxLength);
  return std::make_unique<CheckedTurboCode>(std::move(code), crc_code(crc, k - crc.width), crc);
}

std::string nearest_block_sizes(Arguments& arguments, std::span<const size_t> sizes) {
  const size_t k = arguments.count("k");
  if (arguments.has("crc")) {
    if (const size_t block = k + carried_crc_from(arguments).width; std::ranges::binary_search(sizes, block))
      return fmt::format("k includes the CRC, so write {}", block);
  }
  const auto above = std::ranges::upper_bound(sizes, k);
  return above == sizes.begin() ? fmt::format("the least is {}", *above)
         : above == sizes.end() ? fmt::format("the most is {}", sizes.back())
                                : fmt::format("nearest are {} and {}", above[-1], *above);
}

CodeFamily turbo_family() {
  return {
      {.name = "turbo",
       .summary = "Two recursive convolutional encoders side by side, the second behind an interleaver, each with its "
                  "own tail. By default it is the code of LTE (3GPP TS 36.212).",
       .parameters =
           {Parameter::integer("k", "block length: the message and any CRC", 1, kMaxSparseLength),
            Parameter::texts("generators", "of each encoder, in octal; by default 13 and 15").optional(),
            Parameter::text("feedback", "in octal; by default the first generator").optional(), interleaver_parameter(),
            Parameter::integer("seed", "chooses the random interleaver; by default 1", 0, INT32_MAX).optional(),
            Parameter::texts(
                "puncture",
                "for the message and each parity, 1 at the steps where it is sent; the tails are sent whole")
                .optional(),
            turbo_crc_parameter()},
       .example = R"({"type": "turbo", "k": 40})",
       .ladders = turbo_ladders},
      make_turbo};
}

}  // namespace fecsim

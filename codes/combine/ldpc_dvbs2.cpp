// The LDPC codes of DVB-S2 (ETSI EN 302 307-1), alone or inside the standard's BCH code, and its 28 modes.
#include "codes/algebra/splitting_field.hpp"
#include "codes/combine/concatenation.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/named.hpp"
#include "codes/families/cyclic_code.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/standards/dvbs2_modes.hpp"
#include "codes/standards/ldpc.hpp"

namespace fecsim {
namespace {

constexpr const char* kNominalRates[] = {"1/4", "1/3", "2/5", "1/2", "3/5", "2/3", "3/4", "4/5", "5/6", "8/9", "9/10"};

// The narrow-sense code over GF(2^16) or GF(2^14), shortened to the LDPC code's message.
std::shared_ptr<const Code> outer_bch_code(size_t frame, const std::string& rate, size_t n) {
  const bool is_short = frame == 16200;
  const size_t t = is_short ? 12 : rate == "2/3" || rate == "5/6" ? 10 : rate == "8/9" || rate == "9/10" ? 8 : 12;
  Polynomial modulus = is_short ? word_of_bits(0x402B, 15) : word_of_bits(0x1002D, 17);
  std::ranges::reverse(modulus);
  const SplittingField roots(Field::binary(), (size_t{1} << (modulus.size() - 1)) - 1, 1, modulus);
  ZeroSet zeros(roots.n());
  for (size_t root = 1; root <= 2 * t; ++root) {
    for (const size_t conjugate : roots.conjugates(root)) zeros[conjugate] = true;
  }
  return shortened_cyclic_code(roots, zeros, {.first = 1, .count = 2 * t}, n);
}

// The decoder that the user names is the LDPC code's.
class InsideBch : public Code, public Wrapper {
 public:
  explicit InsideBch(const Concatenation& parts) : Code(parts.shape()), parts_(parts) { set_on_a_graph(true); }

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }
  void encode_batch(const Batch& messages, const Batch& words) const override { parts_.encode_batch(messages, words); }
  void read_messages(const Batch& words, const Batch& messages) const override {
    parts_.read_messages(words, messages);
  }

  std::string default_decoder() const override { return inner().default_decoder(); }
  const Code& inner() const override { return parts_.inner_code(0); }
  const Wrapper* wrapper() const override { return this; }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override {
    return two_stages(*this, parts_, of_inner);
  }

 private:
  Concatenation parts_;
};

size_t rank_of_rate(const std::string& rate) { return std::ranges::find(kNominalRates, rate) - kNominalRates; }

std::vector<Reals> points_of_mode(const Arguments& arguments) {
  const std::string& name = arguments.text("modulation");
  const std::string& rate = arguments.text("rate");
  const std::vector<standards::Dvbs2Mode> modes = standards::dvbs2_modes(name);
  const auto above = std::ranges::find_if(
      modes, [&](const standards::Dvbs2Mode& mode) { return rank_of_rate(mode.rate) >= rank_of_rate(rate); });
  if (above->rate == rate) return above->points;
  arguments.refuse("rate", R"(the standard has no {} at rate {}; the nearest {} "{}", and qpsk has every rate)", name,
                   rate, above == modes.begin() ? "is" : fmt::format(R"(are "{}" and)", above[-1].rate), above->rate);
}

// The bit interleaver writes by columns, one for each bit of a symbol, and reads by rows. QPSK has none.
std::unique_ptr<Code> in_mode(const std::shared_ptr<const Code>& code, const Arguments& arguments) {
  detail::Modulation modulation{arguments.text("modulation")};
  if (modulation.name != "qpsk") modulation.points = points_of_mode(arguments);
  const size_t columns = modulation.points.empty() ? 1 : std::bit_width(modulation.points.size()) - 1;
  const size_t rows = code->shape().n / columns;
  const bool from_last = modulation.name == "8psk" && arguments.text("rate") == "3/5";
  Positions order(code->shape().n);
  for (size_t i = 0; i < order.size(); ++i)
    order[i] = (from_last ? columns - 1 - i % columns : i % columns) * rows + i / columns;
  return modulated_code(code, std::move(order), std::move(modulation));
}

std::unique_ptr<Code> make_ldpc_dvbs2(Arguments& arguments) {
  const size_t n = arguments.count("n");
  const std::string& rate = arguments.text("rate");
  if (n != 16200 && n != 64800) arguments.refuse("n", "the standard has no length {}; use 16200 or 64800", n);
  const std::optional<SparseMatrix> checks = standards::dvbs2_checks(n, rate);
  if (!checks) arguments.refuse("rate", R"(the standard has no rate {} at length {}; the highest is "8/9")", rate, n);
  std::unique_ptr<Code> code = std::make_unique<SparseCode>(*checks);
  if (arguments.has("modulation")) code = in_mode(std::move(code), arguments);
  if (!arguments.flag("bch")) return code;
  const std::shared_ptr<const Code> bch = outer_bch_code(n, rate, code->shape().k);
  return std::make_unique<InsideBch>(
      Concatenation({bch, [bch] { return bounded_decoder(*bch); }}, {{std::move(code), {}}}, 1));
}

// Shortened by at most a half.
std::vector<Ladder> dvbs2_ladders(size_t bits) {
  std::vector<Ladder> ladders;
  for (const size_t n : {16200, 64800}) {
    Ladder& ladder = ladders.emplace_back();
    for (auto rate = std::rbegin(kNominalRates); rate != std::rend(kNominalRates); ++rate) {
      const size_t k = n * std::stoul(*rate) / std::stoul(*rate + 2);
      if (bits <= k && k <= 2 * bits) ladder.push_back(fmt::format("ldpc_dvbs2:n={},rate={}", n, *rate));
    }
  }
  return ladders;
}

}  // namespace

CodeFamily ldpc_dvbs2_family() {
  Parameter rate =
      Parameter::choice("rate", "nominal rate", {std::begin(kNominalRates), std::end(kNominalRates)}).without_default();
  rate.advice =
      R"(these are nominal: at n = 16200 the codes of true rate 1/5, 4/9, 11/15, 7/9 and 37/45 are called "1/4", "1/2", "3/4", "4/5" and "5/6")";
  Parameter modulation =
      Parameter::choice("modulation", "adds the bit interleaver, and gives the channel the standard's points",
                        {"qpsk", "8psk", "16apsk", "32apsk"})
          .optional();
  modulation.is_in_label = true;
  return {
      {.name = "ldpc_dvbs2",
       .summary =
           "The LDPC codes of DVB-S2 (ETSI EN 302 307-1). The rate is the nominal one: 1/2 at n = 16200 has k = 7200.",
       .parameters = {Parameter::integer("n", "length: 16200 or 64800", 1, kMaxSparseLength), rate,
                      Parameter::flag("bch", "add the standard's outer BCH code"), modulation},
       .example = R"({"type": "ldpc_dvbs2", "n": 16200, "rate": "8/9"})",
       .ladders = dvbs2_ladders},
      make_ldpc_dvbs2};
}

}  // namespace fecsim

// The polar codes of 5G NR (3GPP TS 38.212).
#include "codes/core/family.hpp"
#include "codes/families/crc_models.hpp"
#include "codes/polar/polar_code.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/standards/nr_polar.hpp"

namespace fecsim {
namespace {

constexpr size_t kShortestPayload = 12;

struct ControlBlock {
  bool is_uplink;
  size_t k;
  size_t n;
  size_t padding = 0;  // zeros after the message
  size_t parity_checks = 0;
  CrcModel crc = {};

  size_t carried() const { return k + padding + crc.width; }
  bool is_punctured() const { return 16 * carried() <= 7 * n; }
};

ControlBlock block_from(const Arguments& arguments) {
  const std::string& link = arguments.text("link");
  ControlBlock block{.is_uplink = link == "uplink", .k = arguments.count("k"), .n = arguments.count("n")};
  const size_t k = block.k;
  if (link != "pdcch" && arguments.count("rnti") != 0) arguments.refuse("rnti", R"(this goes with "link": "pdcch")");
  if (block.is_uplink) {
    if (k < kShortestPayload)
      arguments.refuse("k", "the uplink sends {} bits in another code; the least is {}", k, kShortestPayload);
    if (k >= 1013) arguments.refuse("k", "the standard cuts {} bits into two blocks; the most in one is 1012", k);
    if (k >= 360 && block.n >= 1088)
      arguments.refuse("n", "with k = {} the standard cuts {} bits into two blocks; the most in one is 1087", k,
                       block.n);
    block.crc = k >= 20 ? CrcModel{11, 0x621} : CrcModel{6, 0x21};
    block.parity_checks = k >= 20 ? 0 : 3;
  } else {
    if (k > 140) arguments.refuse("k", "{} is too long for the downlink; the most is 140", k);
    block.crc = {24, 0xB2B117};
  }
  if (link == "pdcch") {
    block.padding = kShortestPayload - std::min(k, kShortestPayload);
    block.crc.init = block.crc.times_x(block.crc.all_ones(), block.crc.width);
    block.crc.xorout = arguments.count("rnti");
  }
  return block;
}

size_t mother_length(const ControlBlock& block) {
  size_t length = std::bit_ceil(block.n);
  if (16 * block.n <= 9 * length && 16 * block.carried() < 9 * block.n) length /= 2;
  return std::clamp<size_t>(std::min(length, std::bit_ceil(8 * block.carried())), 32, block.is_uplink ? 1024 : 512);
}

// Written by rows into a triangle, and read by columns.
Positions through_triangle(const Positions& bits) {
  size_t side = 0;
  while (side * (side + 1) / 2 < bits.size()) ++side;
  Positions read;
  for (size_t column = 0; column < side; ++column) {
    for (size_t row = 0, i = column; row < side - column && i < bits.size(); i += side - row++) read.push_back(bits[i]);
  }
  return read;
}

// The bits of x in the order of sending, before the triangle.
Positions bits_selected(const ControlBlock& block, size_t length) {
  const Positions order = standards::nr_polar_subblock_order(length);
  const size_t first = block.n < length && block.is_punctured() ? length - block.n : 0;
  Positions sent(block.n);
  for (size_t i = 0; i < sent.size(); ++i) sent[i] = order[(first + i) % length];
  return sent;
}

// Least reliable first, without those that the unsent bits spoil.
Positions usable_positions(const ControlBlock& block, size_t length, const Positions& unsent) {
  size_t first = 0;
  if (!unsent.empty() && block.is_punctured())
    first = 4 * block.n >= 3 * length ? (3 * length - 2 * block.n + 3) / 4 : (9 * length - 4 * block.n + 15) / 16;
  Positions order = standards::nr_polar_reliability(length);
  std::erase_if(order,
                [&](size_t position) { return position < first || std::ranges::binary_search(unsent, position); });
  return order;
}

// Takes their positions out of `chosen`. Each is the sum of the earlier bits whose position is the same modulo 5.
Precoder take_parity_checks(const ControlBlock& block, size_t length, Positions& chosen) {
  if (block.parity_checks == 0) return {};
  Precoder precoder{.taps = 1 << 4, .feedback = 1 << 4, .adds = std::vector<bool>(length)};
  const auto lightest =
      std::ranges::min_element(chosen.rbegin(), chosen.rend() - 3, {}, [](size_t row) { return std::popcount(row); });
  for (const size_t position : {chosen[0], chosen[1], block.n + 3 > 192 + block.carried() ? *lightest : chosen[2]})
    precoder.adds[position] = true;
  std::erase_if(chosen, [&](size_t position) { return precoder.adds[position]; });
  return precoder;
}

// The padding is known, so its positions are frozen, and it only moves the CRC on.
class PaddedCrc : public DenseOnDemand {
 public:
  PaddedCrc(std::shared_ptr<const Code> whole, size_t k)
      : DenseOnDemand({.n = whole->shape().n - whole->shape().k + k, .k = k}), whole_(std::move(whole)) {
    if (&whole_->unshifted() != whole_.get())
      linear_ = std::make_unique<PaddedCrc>(std::shared_ptr<const Code>(whole_, &whole_->unshifted()), k);
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Batch padded{.bits = scratch.zero_rows(whole_->shape().k)};
    const Batch checked = scratch.batch(whole_->shape().n, 1);
    std::ranges::copy(messages.bits, padded.bits.begin());
    whole_->encode_batch(padded, checked);
    std::ranges::copy(checked.bits.subspan(padded.length()), std::ranges::copy(messages.bits, words.bits.begin()).out);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    std::ranges::copy(words.bits.first(shape().k), messages.bits.begin());
  }
  const Code& unshifted() const override { return linear_ ? *linear_ : *this; }

 private:
  std::shared_ptr<const Code> whole_;
  std::unique_ptr<PaddedCrc> linear_;
};

std::unique_ptr<Code> make_polar_5g(Arguments& arguments) {
  ControlBlock block = block_from(arguments);
  const size_t needed = block.carried() + block.parity_checks;
  if (block.n < needed)
    arguments.refuse("n", "{} bits cannot carry the message and its checks; the least is {}", block.n, needed);
  const size_t length = mother_length(block);
  const Positions sent = bits_selected(block, length);
  const Positions unsent = complement(sent, length);
  Positions chosen = usable_positions(block, length, unsent);
  chosen.erase(chosen.begin(), chosen.end() - static_cast<ptrdiff_t>(needed));
  const Precoder precoder = take_parity_checks(block, length, chosen);
  std::ranges::sort(chosen);

  Positions places = chosen;
  if (!block.is_uplink) {
    const Positions order = standards::nr_polar_input_order(chosen.size());
    for (size_t i = 0; i < order.size(); ++i) places[order[i]] = chosen[i];
  }
  const auto padding = places.begin() + static_cast<ptrdiff_t>(block.k);
  places.erase(padding, padding + static_cast<ptrdiff_t>(block.padding));
  std::shared_ptr<const Code> crc = crc_code(block.crc, block.k + block.padding);
  if (block.padding > 0) crc = std::make_shared<PaddedCrc>(crc, block.k);
  PolarLayout layout{{length, places, precoder}, crc, places};
  if (!block.is_punctured()) layout.tree.shortened = unsent;
  return rate_matched_code(std::make_shared<PolarCode>(std::move(layout)),
                           block.is_uplink ? through_triangle(sent) : sent);
}

}  // namespace

CodeFamily polar_5g_family() {
  return {{.name = "polar_5g",
           .summary = "The polar codes of 5G NR (3GPP TS 38.212): one block, with its CRC, rate matching and "
                      "interleavers. The default decoder is scl.",
           .parameters = {Parameter::integer("k", "message length, without the CRC", 1, 1706),
                          Parameter::integer("n", "bits that are sent", 1, 8192),
                          Parameter::choice("link", "the channel of the standard", {"uplink", "pdcch", "pbch"}),
                          Parameter::integer("rnti", "added to the end of pdcch's CRC", 0, 65535).defaults_to(0)},
           .example = R"({"type": "polar_5g", "k": 20, "n": 48})"},
          make_polar_5g};
}

}  // namespace fecsim

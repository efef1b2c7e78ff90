// Pyndiah's soft iterative decoder of a product code.
#include "codes/combine/product.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/chase.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class PyndiahDecoder : public BatchDecoder {
 public:
  PyndiahDecoder(const Code& code, const Product& product, size_t positions, float scale)
      : BatchDecoder(code, {.guarantee = Guarantee::of_clean_words(),
                            .input = Input::values,
                            .relies_on_soft_input = true,
                            .value_of_a_sign = 1,
                            .keeps_estimates = true,
                            .fails_gently = true,
                            .gives_extrinsic = true,
                            .working_bytes = 2 * bytes_of_values(code.shape(), true)}),
        product_(product),
        rows_{bounded_decoder(*product.rows.code()), product.all_rows()},
        columns_{bounded_decoder(*product.columns.code()), product.all_columns()},
        positions_(positions),
        scale_(scale) {}

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const SoftValues values = values_of(words, 1, scratch);
    const SoftValues told = nothing_told(values.size(), scratch);
    const Batch decided = scratch.batch(words.length(), words.width);
    Row open = output.wanted;
    for (size_t iteration = 1; open.any() && iteration <= product_.iterations; ++iteration) {
      pass(rows_, values, told, decided);
      Row unsettled = pass(columns_, values, told, decided);
      unsettled |= product_.wrong_rows(decided);
      copy_lanes(open, decided.bits, words.bits);
      (iteration < product_.iterations ? open & ~unsettled : open).for_each_lane([&](size_t lane) {
        output.count("iterations", lane, iteration);
      });
      open &= unsettled;
    }
    output.failed[0] = open;
    deliver_words(code, words, output);
    if (!output.extrinsic.empty()) find_extrinsic(values, decided, output.extrinsic);
  }

 private:
  // After all the iterations, since a word that stops early has told its bits too little.
  void find_extrinsic(SoftValues values, const Batch& decided, SoftValues llrs) const {
    Scratch scratch;
    const SoftValues told = nothing_told(llrs.size(), scratch);
    for (size_t iteration = 0; iteration < product_.iterations; ++iteration) {
      pass(rows_, values, told, decided);
      std::ranges::copy(told, llrs.begin());
      pass(columns_, values, told, decided);
    }
    for (size_t bit = 0; bit < llrs.size(); ++bit) add_values(told[bit], 1, llrs[bit]);
    scale_values(scale_, llrs);
  }

  struct Direction {
    std::unique_ptr<Decoder> bounded;
    std::vector<Positions> lines;
  };

  static SoftValues nothing_told(size_t bits, Scratch& scratch) {
    const SoftValues told = scratch.array<PerLane<float>>(bits);
    std::ranges::fill(told, PerLane<float>{});
    return told;
  }

  // Replaces what the other direction `told` by what this one tells. Returns the lanes in which a line found no word.
  Row pass(const Direction& direction, SoftValues values, SoftValues told, const Batch& decided) const {
    const size_t width = decided.width;
    const size_t bits = direction.lines[0].size() * width;
    Scratch scratch;
    const Batch line{
        .bits = scratch.rows(bits), .width = width, .soft = {scratch.array<PerLane<float>>(bits), Input::values}};
    const SoftValues extrinsic = scratch.array<PerLane<float>>(bits);
    Row failed{};
    for (const Positions& positions : direction.lines) {
      const auto in_word = [&](size_t bit) { return positions[bit / width] * width + bit % width; };
      for (size_t bit = 0; bit < bits; ++bit) {
        line.soft[bit] = values[in_word(bit)];
        add_values(told[in_word(bit)], scale_, line.soft[bit]);
        line.bits[bit] = negative_lanes(line.soft[bit]);
      }
      failed |= weigh_chase_list(*direction.bounded, line, std::min(positions_, bits), extrinsic);
      for (size_t bit = 0; bit < bits; ++bit) told[in_word(bit)] = extrinsic[bit];
      scatter(line, positions, decided);
    }
    return failed;
  }

  const Product& product_;
  Direction rows_;
  Direction columns_;
  size_t positions_;
  float scale_;
};

std::unique_ptr<Decoder> make_chase_pyndiah(const Code& code, Arguments& arguments) {
  const Product* product = as_product(code);
  if (product == nullptr || !std::has_single_bit(code.shape().q))
    refuse(R"("chase_pyndiah" needs a "product" code whose symbols are made of bits; use "{}")",
           code.default_decoder());
  return std::make_unique<PyndiahDecoder>(code, *product, arguments.count("positions"),
                                          static_cast<float>(arguments.real("scale")));
}

}  // namespace

DecoderFamily chase_pyndiah_family() {
  return {
      {.name = "chase_pyndiah",
       .summary = "Runs chase on the rows and then the columns of a product code, each passing soft values to the "
                  "other. It stops at a codeword, and fails if the code's iterations end without one.",
       .parameters = {Parameter::integer("positions", "bits of a row or column that are flipped", 1, 10).defaults_to(4),
                      Parameter::real("scale", "factor on the extrinsic values", 0.01, 1).defaults_to(0.5)},
       .example = R"({"type": "chase_pyndiah", "positions": 5})"},
      make_chase_pyndiah};
}

}  // namespace fecsim

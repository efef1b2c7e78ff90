// Decoding a product code's rows and columns in turn, each with its own decoder.
#include "codes/combine/lines.hpp"
#include "codes/combine/product.hpp"
#include "codes/combine/staircase.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The first pass repairs everything if no more rows go wrong than the columns correct errors. A row that goes wrong
// has had too many errors, or a load 2 e + s of d or more.
Guarantee guarantee_of(const Guarantee& row, const Guarantee& column) {
  if (column.d == 0) return {};
  return Guarantee::up_to((column.t + 1) * std::min(row.d, 2 * row.t + 2), Guarantee::Beyond::unknown);
}

// Lines shorter and weaker than this are decoded in all lanes at once sooner than their errors are visited one by one.
bool is_costly(const LineCode& line) { return line.code.shape().n * line.decoder.guarantee().t >= 64; }

class IterativeDecoder : public InPlaceDecoder {
 public:
  IterativeDecoder(const Shape& shape, const Product& product, size_t iterations)
      : InPlaceDecoder(shape,
                       {guarantee_of(product.rows.decoder().guarantee(), product.columns.decoder().guarantee())}),
        row_(product.rows),
        column_(product.columns),
        iterations_(iterations),
        keeps_syndromes_(row_.solver && column_.solver && (is_costly(row_) || is_costly(column_))) {
    traits_.sees_only_errors = row_.decoder.traits().sees_only_errors && column_.decoder.traits().sees_only_errors;
    traits_.keeps_estimates = true;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch estimate{.bits = scratch.copy_of(words.bits), .width = words.width, .erased = words.erased};
    failed[0] = iterate(estimate, Row::filled(true));
    copy_lanes(~failed[0], estimate.bits, words.bits);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    output.failed[0] = iterate(words, output.wanted);
    deliver_words(code, words, output);
  }

  bool survives(const Damage& damage) const override {
    const size_t errors_that_can_fail = (row_.decoder.guarantee().t + 1) * (column_.decoder.guarantee().t + 1);
    return Decoder::survives(damage) ||
           (guarantee().d > 0 && damage.erasures == 0 && damage.errors < errors_that_can_fail);
  }

 private:
  // Returns the lanes that fail, and leaves every correction in `words`, in those too.
  Row iterate(const Batch& words, const Row& wanted) const {
    Scratch scratch;
    const Batch array{.bits = words.bits, .width = words.width, .erased = scratch.copy_of(words.erased)};
    const size_t width = row_.code.shape().n;
    const size_t height = column_.code.shape().n;
    Lines rows(row_, height, wanted, scratch);
    Lines columns(column_, width, wanted, scratch);
    const bool by_syndromes = keeps_syndromes_ && array.erased.empty();
    rows.start({{{.array = array, .length = width, .line_step = width, .symbol_step = 1, .across = &columns}}},
               by_syndromes);
    columns.start({{{.array = array, .length = height, .line_step = 1, .symbol_step = width, .across = &rows}}},
                  by_syndromes);
    for (size_t pass = 0; pass < iterations_ && (pass == 0 || rows.have_changed()); ++pass) {
      rows.decode();
      columns.decode();
    }
    return columns.failed() | rows.broken();
  }

  LineCode row_;
  LineCode column_;
  size_t iterations_;
  bool keeps_syndromes_;
};

std::unique_ptr<Decoder> make_iterative(const Code& code, Arguments& arguments) {
  if (const Staircase* staircase = as_staircase(code)) return staircase_decoder(*staircase, arguments);
  const Product* product = as_product(code);
  if (product == nullptr)
    refuse(R"("iterative" needs the rows and columns of a "product" or "staircase" code; use "{}")",
           code.default_decoder());
  if (arguments.has("window"))
    arguments.refuse("window", R"(a "product" is decoded whole, and only a "staircase" has a window; leave it out)");
  return std::make_unique<IterativeDecoder>(
      code.shape(), *product, arguments.has("iterations") ? arguments.count("iterations") : product->iterations);
}

}  // namespace

DecoderFamily iterative_family() {
  return {
      {.name = "iterative",
       .summary = "Decodes the rows and then the columns of a product code, again and again. It fails unless that "
                  "ends on a codeword. It decodes a staircase code through a sliding window.",
       .parameters = {Parameter::integer("window", "blocks of a staircase that are decoded together; by default 7", 2,
                                         Staircase::kWidestWindow)
                          .optional(),
                      Parameter::integer(
                          "iterations",
                          "most sweeps over the window for each block, by default 8; or in place of a product's own", 1,
                          1000)
                          .optional()},
       .example = R"("iterative")"},
      make_iterative};
}

}  // namespace fecsim

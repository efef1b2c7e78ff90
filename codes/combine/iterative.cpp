// Decoding a product code's rows and columns in turn, each with its own decoder.
#include "codes/combine/product.hpp"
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

// A line that its decoder gives up on stays as it is. One that is decoded loses its erasures.
class IterativeDecoder : public InPlaceDecoder {
 public:
  IterativeDecoder(const Shape& shape, const Product& product)
      : InPlaceDecoder(shape,
                       {guarantee_of(product.rows.decoder().guarantee(), product.columns.decoder().guarantee())}),
        product_(product),
        row_decoder_(product.rows.decoder()),
        column_decoder_(product.columns.decoder()),
        rows_(product.all_rows()),
        columns_(product.all_columns()) {
    traits_.sees_only_errors = row_decoder_.traits().sees_only_errors && column_decoder_.traits().sees_only_errors;
    traits_.keeps_estimates = true;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch estimate{.bits = scratch.copy_of(words.bits), .width = words.width, .erased = words.erased};
    iterate(estimate, failed);
    copy_lanes(~failed[0], estimate.bits, words.bits);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    iterate(words, output.failed);
    deliver_words(code, words, output);
  }

  bool survives(const Damage& damage) const override {
    const size_t errors_that_can_fail = (row_decoder_.guarantee().t + 1) * (column_decoder_.guarantee().t + 1);
    return Decoder::survives(damage) ||
           (guarantee().d > 0 && damage.erasures == 0 && damage.errors < errors_that_can_fail);
  }

 private:
  // Leaves every correction in `words`, in the lanes that fail too.
  void iterate(const Batch& words, Rows failed) const {
    Scratch scratch;
    const Batch array{.bits = words.bits, .width = words.width, .erased = scratch.copy_of(words.erased)};
    const Batch column = scratch.batch_like(array, rows_.size());
    const auto row = [&](size_t index) { return array.slice(index * columns_.size(), columns_.size()); };
    Row open = Row::filled(true);
    for (size_t pass = 0; pass < product_.iterations && open.any(); ++pass) {
      for (size_t i = 0; i < rows_.size(); ++i) {
        check_for_stop();
        row_decoder_.decode_batch(row(i), failed);
        keep_groups(failed, row(i).erased);
      }
      open = Row{};
      for (const Positions& positions : columns_) {
        check_for_stop();
        gather(array, positions, column);
        column_decoder_.decode_batch(column, failed);
        scatter(column, positions, array);
        for (size_t i = 0; i < column.erased.size(); ++i) array.erased[positions[i]] &= failed[0];
        open |= failed[0];
      }
      open |= product_.wrong_rows(array);
    }
    failed[0] = open;
  }

  const Product& product_;
  const Decoder& row_decoder_;
  const Decoder& column_decoder_;
  std::vector<Positions> rows_;
  std::vector<Positions> columns_;
};

std::unique_ptr<Decoder> make_iterative(const Code& code, Arguments&) {
  const Product* product = as_product(code);
  if (product == nullptr)
    refuse(R"("iterative" needs the rows and columns of a "product" code; use "{}")", code.default_decoder());
  return std::make_unique<IterativeDecoder>(code.shape(), *product);
}

}  // namespace

DecoderFamily iterative_family() {
  return {{.name = "iterative",
           .summary = "Decodes the rows and then the columns of a product code, again and again. It fails unless that "
                      "ends on a codeword.",
           .parameters = {},
           .example = R"("iterative")"},
          make_iterative};
}

}  // namespace fecsim

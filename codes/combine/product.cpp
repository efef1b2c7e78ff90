#include "codes/combine/product.hpp"

#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

Positions information_of(const Product& product) {
  Positions positions;
  for (const size_t i : product.column_form().information()) {
    for (const size_t j : product.row_form().information()) positions.push_back(i * product.row_form().n() + j);
  }
  return positions;
}

// The generator is the Kronecker product of the two generators.
SystematicForm product_form(const Product& product) {
  const Field& field = product.row_form().field();
  const Matrix across = product.row_form().generator_matrix();
  const Matrix down = product.column_form().generator_matrix();
  const Positions information = information_of(product);
  const Positions checks = complement(information, across.columns() * down.columns());
  Word image(checks.size());
  const auto image_of = [&](size_t input) -> WordView {
    for (size_t c = 0; c < checks.size(); ++c) {
      image[c] = field.multiply(down[input / across.rows()][checks[c] / across.columns()],
                                across[input % across.rows()][checks[c] % across.columns()]);
    }
    return image;
  };
  return {information, LinearMap(field, information.size(), checks.size(), image_of)};
}

// `Base` is LinearCode where the matrix is small enough to keep, and else Code. Neither encodes with that matrix.
template <class Base>
class ProductCode : public Base, public Product {
 public:
  template <class Description>
  ProductCode(const Product& product, Description description)
      : Base(std::move(description)),
        Product(product),
        information_(information_of(product)),
        columns_(all_columns()) {}

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    const SystematicForm& across = row_form();
    const SystematicForm& down = column_form();
    const size_t k = across.information().size();
    for (size_t i = 0; i < down.information().size(); ++i) {
      across.encode_batch(messages.slice(i * k, k), words.slice(down.information()[i] * across.n(), across.n()));
    }
    Scratch scratch;
    const Batch full = scratch.batch(down.n(), words.width);
    const Batch known = scratch.batch(down.information().size(), words.width);
    for (const Positions& positions : columns_) {
      gather(words, positions, full);
      gather(full, down.information(), known);
      down.encode_batch(known, full);
      scatter(full, positions, words);
    }
  }

  Word message_of(WordView word) const override { return pick(word, information_); }
  void read_messages(const Batch& words, const Batch& messages) const override {
    gather(words, information_, messages);
  }
  std::string default_decoder() const override { return "iterative"; }

 private:
  Positions information_;
  std::vector<Positions> columns_;
};

std::unique_ptr<Code> make_product(Arguments& arguments) {
  constexpr size_t kMostParityEntries = size_t{1} << 22;
  const Product product{arguments.part("rows"), arguments.part("columns"), arguments.count("iterations")};
  require_alike({product.rows, product.columns});
  for (const Part& part : {product.rows, product.columns}) {
    if (as_linear(*part.code()) == nullptr)
      throw InputError(part.place(), "the checks on checks agree only if both codes are linear, and this one is not");
  }
  const Code& rows = *product.rows.code();
  const Code& columns = *product.columns.code();
  const Shape shape{.q = rows.shape().q,
                    .n = require_length(rows.shape().n * columns.shape().n),
                    .k = rows.shape().k * columns.shape().k};

  std::unique_ptr<Code> code;
  if (shape.k * (shape.n - shape.k) <= kMostParityEntries && shape.k * shape.n <= Matrix::kMaxEntries) {
    code = std::make_unique<ProductCode<LinearCode>>(product, product_form(product));
  } else {
    code = std::make_unique<ProductCode<Code>>(product, shape);
  }
  code->set_distance(combined_distance(rows.distance(), columns.distance(), std::multiplies<>()));
  return code;
}

}  // namespace

std::vector<Positions> Product::all_rows() const {
  const size_t n = row_form().n();
  std::vector<Positions> lines(column_form().n());
  for (size_t position = 0; position < n * lines.size(); ++position) lines[position / n].push_back(position);
  return lines;
}

std::vector<Positions> Product::all_columns() const {
  const size_t n = row_form().n();
  std::vector<Positions> lines(n);
  for (size_t position = 0; position < n * column_form().n(); ++position) lines[position % n].push_back(position);
  return lines;
}

Row Product::wrong_rows(const Batch& words) const {
  const SystematicForm& form = row_form();
  Row wrong{};
  for (size_t first = 0; first < words.length(); first += form.n())
    wrong |= form.wrong_lanes(words.slice(first, form.n()));
  return wrong;
}

const Product* as_product(const Code& code) { return dynamic_cast<const Product*>(&code); }

CodeFamily product_family() {
  return {
      {.name = "product",
       .summary = "An array, sent row by row, whose rows are words of one linear code and whose columns are words of "
                  "another. Lengths and distances multiply.",
       .parameters = {Parameter::code("rows", "the code of each row"),
                      Parameter::code("columns", "the code of each column"),
                      Parameter::integer("iterations", "most passes of the iterative decoder over rows and columns", 1,
                                         1000)
                          .defaults_to(4)},
       .example = R"({"type": "product", "rows": {"type": "hamming", "r": 3}, "columns": {"type": "parity", "k": 3}})"},
      make_product};
}

}  // namespace fecsim

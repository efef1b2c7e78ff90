#include "codes/algebra/linear_code.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/error.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// A generator that is not the identity on its information set: the message is first mixed into that set's symbols.
class MixingCode : public LinearCode {
 public:
  MixingCode(SystematicForm form, const Matrix& mixing)
      : LinearCode(std::move(form)), mix_(field(), mixing), unmix_(field(), inverse(field(), mixing)) {}

  bool message_is_information() const override { return false; }
  Word encode(WordView message) const override { return LinearCode::encode(mix_.apply(message)); }
  Word message_of(WordView word) const override { return unmix_.apply(LinearCode::message_of(word)); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Batch information = scratch.batch(shape().k, words.width);
    mix_.apply(messages, information);
    LinearCode::encode_batch(information, words);
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch information = scratch.batch(shape().k, words.width);
    LinearCode::read_messages(words, information);
    unmix_.apply(information, messages);
  }

 private:
  LinearMap mix_;
  LinearMap unmix_;
};

}  // namespace

SystematicForm::SystematicForm(Positions information, LinearMap parity)
    : information_(std::move(information)),
      checks_(complement(information_, parity.inputs() + parity.outputs())),
      parity_(std::move(parity)) {}

SystematicForm SystematicForm::from_generator(const Field& field, Matrix generator) {
  const Positions information = row_reduce(field, generator);
  const Matrix parity = generator.columns_at(complement(information, generator.columns()));
  return {information, LinearMap(field, parity.top_rows(information.size()))};
}

// The leftmost information set is what the rightmost independent columns of the checks leave over.
SystematicForm SystematicForm::from_checks(const Field& field, Matrix checks) {
  Positions from_the_right = complement({}, checks.columns());
  std::ranges::reverse(from_the_right);
  const Positions pivots = row_reduce(field, checks, from_the_right);
  const Positions information = complement(pivots, checks.columns());
  Word image(pivots.size());
  const auto image_of = [&](size_t i) -> WordView {
    for (size_t j = 0; j < image.size(); ++j) image[j] = field.negate(checks[image.size() - 1 - j][information[i]]);
    return image;
  };
  return {information, LinearMap(field, information.size(), pivots.size(), image_of)};
}

Word SystematicForm::encode(WordView information) const {
  const Word parity = parity_.apply(information);
  Word word(n());
  for (size_t i = 0; i < information_.size(); ++i) word[information_[i]] = information[i];
  for (size_t j = 0; j < checks_.size(); ++j) word[checks_[j]] = parity[j];
  return word;
}

void SystematicForm::encode_batch(const Batch& information, const Batch& words) const {
  if (information_is_first()) {
    std::ranges::copy(information.bits, words.bits.begin());
    return parity_.apply(information, words.slice(information_.size(), checks_.size()));
  }
  Scratch scratch;
  const Batch parity = scratch.batch(checks_.size(), words.width);
  parity_.apply(information, parity);
  scatter(information, information_, words);
  scatter(parity, checks_, words);
}

Word SystematicForm::syndrome(WordView word) const {
  Word syndrome = pick(word, checks_);
  field().add_multiple(syndrome, field().negate(1), parity_.apply(pick(word, information_)));
  return syndrome;
}

void SystematicForm::syndrome_batch(const Batch& words, const Batch& syndromes) const {
  Scratch scratch;
  Batch ordered = words;
  if (!information_is_first()) {
    ordered = scratch.batch(n(), words.width);
    gather(words, information_, ordered.slice(0, information_.size()));
    gather(words, checks_, ordered.slice(information_.size(), checks_.size()));
  }
  parity_.apply(ordered.slice(0, information_.size()), syndromes);
  subtract_rows(field(), ordered.slice(information_.size(), checks_.size()).bits, syndromes.bits, syndromes.bits);
}

Batch SystematicForm::syndromes_of(const Batch& words, Scratch& scratch) const {
  const Batch syndromes = scratch.batch(checks_.size(), words.width);
  syndrome_batch(words, syndromes);
  return syndromes;
}

Row SystematicForm::wrong_lanes(const Batch& words) const {
  Scratch scratch;
  return or_all(syndromes_of(words, scratch).bits);
}

Matrix SystematicForm::generator_matrix() const {
  Matrix generator(information_.size(), n());
  for (size_t i = 0; i < information_.size(); ++i) {
    generator[i][information_[i]] = 1;
    for (size_t j = 0; j < checks_.size(); ++j) generator[i][checks_[j]] = parity_.entry(i, j);
  }
  return generator;
}

Matrix SystematicForm::check_columns() const {
  Matrix columns(n(), checks_.size());
  for (size_t j = 0; j < checks_.size(); ++j) columns[checks_[j]][j] = 1;
  for (size_t i = 0; i < information_.size(); ++i) {
    for (size_t j = 0; j < checks_.size(); ++j) columns[information_[i]][j] = field().negate(parity_.entry(i, j));
  }
  return columns;
}

Word SystematicForm::check_row(size_t row) const {
  Word checks(n());
  checks[checks_[row]] = 1;
  for (size_t i = 0; i < information_.size(); ++i) checks[information_[i]] = field().negate(parity_.entry(i, row));
  return checks;
}

LinearCode::LinearCode(SystematicForm form, const Distance& distance)
    : Code({.q = form.field().q(), .n = form.n(), .k = form.information().size()}, distance), form_(std::move(form)) {
  if (shape().k == 0) refuse("this code has only the zero word, so it carries no message");
}

std::unique_ptr<LinearCode> code_from_generator(const Field& field, const Matrix& generator) {
  SystematicForm form = SystematicForm::from_generator(field, generator);
  const size_t k = form.information().size();
  if (k < generator.rows()) {
    Matrix columns = generator.transposed();
    const size_t row = complement(row_reduce(field, columns), generator.rows()).front();
    throw DependentRows(
        "",
        fmt::format("row {} is zero or a combination of earlier rows, so two messages would share a word; remove it",
                    row + 1));
  }
  const Matrix mixing = generator.columns_at(form.information());
  if (mixing == Matrix::identity(k)) return std::make_unique<LinearCode>(std::move(form));
  return std::make_unique<MixingCode>(std::move(form), mixing);
}

}  // namespace fecsim

// Linear codes, held in systematic form: which positions carry information, and the map that gives the others.
#pragma once

#include "codes/algebra/linear_map.hpp"
#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

class SystematicForm {
 public:
  // `parity` maps the symbols at `information`, which ascends, to those at the other positions.
  SystematicForm(Positions information, LinearMap parity);
  // The information comes first.
  explicit SystematicForm(const LinearMap& parity) : SystematicForm(complement({}, parity.inputs()), parity) {}
  // On the leftmost information set. Rows may be dependent.
  static SystematicForm from_generator(const Field& field, Matrix generator);
  static SystematicForm from_checks(const Field& field, Matrix checks);

  const Field& field() const { return parity_.field(); }
  const Positions& information() const { return information_; }
  const Positions& checks() const { return checks_; }
  const LinearMap& parity() const { return parity_; }
  size_t n() const { return information_.size() + checks_.size(); }

  Word encode(WordView information) const;
  void encode_batch(const Batch& information, const Batch& words) const;

  // The check symbols of a word less those that its information symbols give: the word times `check_columns`.
  Word syndrome(WordView word) const;
  void syndrome_batch(const Batch& words, const Batch& syndromes) const;
  Batch syndromes_of(const Batch& words, Scratch& scratch) const;
  // The lanes that hold no codeword.
  Row wrong_lanes(const Batch& words) const;

  Matrix generator_matrix() const;
  // The transposed check matrix: row i is the syndrome of an error of 1 at position i.
  Matrix check_columns() const;
  Word check_row(size_t row) const;
  Matrix check_matrix() const { return check_columns().transposed(); }

 private:
  bool information_is_first() const { return checks_.empty() || checks_.front() == information_.size(); }

  Positions information_;
  Positions checks_;
  LinearMap parity_;
};

// The message is the symbols on the leftmost information set, unless a subclass says otherwise.
class LinearCode : public Code {
 public:
  explicit LinearCode(SystematicForm form, const Distance& distance = {});

  const SystematicForm& form() const { return form_; }
  const Field& field() const { return form_.field(); }
  size_t redundancy() const { return form_.checks().size(); }
  virtual bool message_is_information() const { return true; }

  // The check matrix that people are shown, and the word times its transpose. It is the systematic one, unless the
  // family is defined by another.
  virtual Word check_row(size_t row) const { return form_.check_row(row); }
  virtual Word syndrome(WordView word) const { return form_.syndrome(word); }

  // The binary checks that the user gave, redundant rows and all. Messages are passed along these.
  const std::optional<SparseMatrix>& given_checks() const { return given_checks_; }
  void set_given_checks(const SparseMatrix& checks) { given_checks_ = checks; }

  Word encode(WordView message) const override { return form_.encode(message); }
  Word message_of(WordView word) const override { return pick(word, form_.information()); }
  void encode_batch(const Batch& messages, const Batch& words) const override { form_.encode_batch(messages, words); }
  void read_messages(const Batch& words, const Batch& messages) const override {
    gather(words, form_.information(), messages);
  }

 private:
  SystematicForm form_;
  std::optional<SparseMatrix> given_checks_;
};

// Null if the code is not linear, or is too large for dense matrices.
inline const LinearCode* as_linear(const Code& code) { return dynamic_cast<const LinearCode*>(&code.dense_form()); }

// The same, but also sees through a shift. Distances, and what a decoder makes of errors, are those of the result.
inline const LinearCode* linear_part(const Code& code) { return as_linear(code.unshifted()); }

class DependentRows : public InputError {
  using InputError::InputError;
};

// The code whose words are message x generator. Refuses dependent rows.
std::unique_ptr<LinearCode> code_from_generator(const Field& field, const Matrix& generator);

}  // namespace fecsim

#include "codes/graph/sparse_code.hpp"

#include "codes/analysis/probing.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

const Code& LazyDenseForm::of(const Code& code, const Field* field) const {
  constexpr size_t kMostEntries = size_t{1} << 22;
  const Shape& shape = code.shape();
  if (shape.n * shape.k * shape.width() > kMostEntries || shape.n > kMaxLength) return code;
  std::call_once(made_, [&] {
    try {
      dense_ = code_from_generator(field != nullptr ? *field : Field::of(shape.q), generator_by_encoding(code));
    } catch (const InputError&) {
      dense_ = nullptr;
    }
  });
  return dense_ ? *dense_ : code;
}

SparseCode::SparseCode(const SparseMatrix& checks, StagedEncoder encoder)
    : DenseOnDemand({.n = checks.columns(), .k = encoder.information().size()}),
      checks_(checks),
      encoder_(std::move(encoder)) {
  if (shape().k == 0) refuse("these checks leave only the zero word, so the code carries no message");
}

void SparseCode::encode_batch(const Batch& messages, const Batch& words) const {
  scatter(messages, information(), words);
  encoder_.solve(words.bits);
}

std::optional<SparseMatrix> own_checks_of(const Code& code) {
  if (const SparseCode* sparse = as_sparse(code)) return sparse->checks();
  const auto* linear = dynamic_cast<const LinearCode*>(&code);
  return linear != nullptr ? linear->given_checks() : std::nullopt;
}

std::optional<SparseMatrix> sparse_checks_of(const Code& code) {
  if (std::optional<SparseMatrix> own = own_checks_of(code)) return own;
  const LinearCode* linear = code.shape().q == 2 ? as_linear(code) : nullptr;
  if (linear == nullptr) return std::nullopt;
  std::vector<SparseMatrix::Indices> rows(linear->redundancy());
  for (size_t i = 0; i < rows.size(); ++i) {
    const Word row = linear->check_row(i);
    for (uint32_t j = 0; j < row.size(); ++j) {
      if (row[j] != 0) rows[i].push_back(j);
    }
  }
  return SparseMatrix(code.shape().n, std::move(rows));
}

}  // namespace fecsim

#include "codes/decoders/grand/symbols.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/stop.hpp"

namespace fecsim {
namespace {

// The checks are first combined so that the leading ones each hold one erased symbol, and the rest none.
class SymbolGuesser {
 public:
  SymbolGuesser(const Field& field, const Matrix& columns, const Received& received, uint64_t most_queries,
                uint64_t& queries)
      : field_(field),
        word_(received.symbols),
        open_(complement(received.erasures, word_.size())),
        most_queries_(most_queries),
        queries_(queries) {
    Matrix checks = columns.transposed();
    filled_ = row_reduce(field, checks, received.erasures);
    columns_ = checks.transposed();
    syndrome_ = multiply(field, word_, columns_);
  }

  std::optional<Word> search() {
    for (size_t errors = 0; errors <= open_.size() && queries_ < most_queries_; ++errors) {
      if (!change(errors, open_.size())) continue;
      for (size_t i = 0; i < filled_.size(); ++i) word_[filled_[i]] = field_.negate(syndrome_[i]);
      return word_;
    }
    return std::nullopt;
  }

 private:
  // Changes so many of the open symbols before `end`, and leaves them so if that gives a codeword.
  bool change(size_t errors, size_t end) {
    if (errors == 0) {
      if (++queries_ % 4096 == 0) check_for_stop();
      return weight(WordView(syndrome_).subspan(filled_.size())) == 0;
    }
    for (size_t i = end; i-- >= errors;) {
      for (Symbol error = 1; error < field_.q(); ++error) {
        if (queries_ >= most_queries_) return false;
        add(open_[i], error);
        if (change(errors - 1, i)) return true;
        add(open_[i], field_.negate(error));
      }
    }
    return false;
  }

  void add(size_t position, Symbol error) {
    word_[position] = field_.add(word_[position], error);
    field_.add_multiple(syndrome_, error, columns_[position]);
  }

  const Field& field_;
  Word word_;
  Positions open_;
  Positions filled_;
  Matrix columns_;
  Word syndrome_;
  uint64_t most_queries_;
  uint64_t& queries_;
};

}  // namespace

std::optional<Word> guess_symbols(const LinearCode& code, const Matrix& columns, const Received& received,
                                  uint64_t most_queries, uint64_t& queries) {
  return SymbolGuesser(code.field(), columns, received, most_queries, queries).search();
}

}  // namespace fecsim

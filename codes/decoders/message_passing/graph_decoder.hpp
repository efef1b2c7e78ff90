// What the decoders that work on a check matrix share.
#pragma once

#include <functional>

#include "codes/core/family.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

class GraphDecoder : public MessageDecoder {
 public:
  GraphDecoder(const Code& code, const SparseMatrix& checks) : MessageDecoder(code), checks_(checks) {}

  bool fails_gently() const override { return true; }

 protected:
  const SparseMatrix& checks() const { return checks_; }

 private:
  SparseMatrix checks_;
};

// Finds the code's checks, sees through a shift, and refuses a code that has none in the name of `decoder`.
std::unique_ptr<Decoder> on_checks_of(
    const Code& code, const char* decoder,
    const std::function<std::unique_ptr<Decoder>(const Code&, const SparseMatrix&)>& make);

}  // namespace fecsim

// RaptorQ (RFC 6330), one source block, with symbols of one byte.
#include "codes/standards/raptorq.hpp"

#include "codes/core/family.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_raptorq(Arguments& arguments) {
  const size_t k = arguments.count("k");
  const size_t n = arguments.count("n");
  if (n < k) arguments.refuse("n", "{} symbols cannot carry a message of {}; send at least as many", n, k);
  return std::make_unique<RaptorCode>(k, standards::raptorq_equations(k, n));
}

}  // namespace

CodeFamily raptorq_family() {
  return {{.name = "raptorq",
           .summary = "The fountain code of RFC 6330, on bytes: the message, and then repair symbols. Almost any k "
                      "symbols give the message.",
           .parameters = {Parameter::integer("k", "source symbols", 1, standards::kMostRaptorqSymbols),
                          Parameter::integer("n", "symbols that are sent", 1, kMaxSparseLength)},
           .example = R"({"type": "raptorq", "k": 10, "n": 18})",
           // It corrects no errors, and on erasures a Reed-Solomon code of the same length does better.
           .ladders = [](size_t) { return std::vector<Ladder>(); }},
          make_raptorq};
}

}  // namespace fecsim

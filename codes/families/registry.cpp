#include "codes/families/registry.hpp"

// One line a family, in the order of `fecsim list`. Its file defines NAME_family().
#define FECSIM_CODES(X) \
  X(uncoded)            \
  X(parity)             \
  X(repetition)         \
  X(linear)             \
  X(hamming)            \
  X(hsiao)              \
  X(simplex)            \
  X(reed_muller)        \
  X(crc)                \
  X(hadamard)           \
  X(conference)         \
  X(nordstrom_robinson) \
  X(nadler)             \
  X(preparata)          \
  X(explicit)           \
  X(lexicode)           \
  X(random_linear)      \
  X(random)             \
  X(golay)              \
  X(cyclic)             \
  X(bch)                \
  X(reed_solomon)       \
  X(grs)                \
  X(alternant)          \
  X(goppa)              \
  X(quadratic_residue)  \
  X(isbn10)             \
  X(norwegian_id)       \
  X(check_digits)       \
  X(an)                 \
  X(mandelbaum_barrows) \
  X(chen_chien_liu)     \
  X(ldpc)               \
  X(ldpc_5g)            \
  X(nr_transport)       \
  X(ldpc_wifi)          \
  X(ldpc_ccsds)         \
  X(ldpc_beidou)        \
  X(ldpc_random)        \
  X(ldpc_protograph)    \
  X(lt)                 \
  X(raptorq)            \
  X(convolutional)      \
  X(turbo)              \
  X(turbo_ccsds)        \
  X(polar)              \
  X(polar_5g)

namespace fecsim {

#define FECSIM_DECLARE(name) CodeFamily name##_family();
FECSIM_CODES(FECSIM_DECLARE)

const std::vector<CodeFamily>& basic_families() {
#define FECSIM_CALL(name) name##_family(),
  static const std::vector<CodeFamily> families{FECSIM_CODES(FECSIM_CALL)};
  return families;
}

}  // namespace fecsim

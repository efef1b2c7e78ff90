#include "codes/decoders/registry.hpp"

// One line a decoder, in the order of `fecsim list`. Its file defines NAME_family().
#define FECSIM_DECODERS(X) \
  X(bounded)               \
  X(ml)                    \
  X(erasure)               \
  X(detect)                \
  X(burst_trapping)        \
  X(chase)                 \
  X(osd)                   \
  X(majority)              \
  X(sum_product)           \
  X(min_sum)               \
  X(peeling)               \
  X(gallager_b)            \
  X(viterbi)               \
  X(bcjr)                  \
  X(turbo_decoder)         \
  X(sc)                    \
  X(scl)                   \
  X(grand)                 \
  X(list_decoder)

namespace fecsim {

#define FECSIM_DECLARE(name) DecoderFamily name##_family();
FECSIM_DECODERS(FECSIM_DECLARE)

const std::vector<DecoderFamily>& basic_decoder_families() {
#define FECSIM_CALL(name) name##_family(),
  static const std::vector<DecoderFamily> families{FECSIM_DECODERS(FECSIM_CALL)};
  return families;
}

}  // namespace fecsim

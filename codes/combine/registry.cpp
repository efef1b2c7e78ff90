#include "codes/combine/registry.hpp"

#include "codes/decoders/registry.hpp"
#include "codes/families/registry.hpp"

// One line a family, in the order of `fecsim list`. Its file defines NAME_family().
#define FECSIM_COMBINATIONS(X) \
  X(extend)                    \
  X(puncture)                  \
  X(shorten)                   \
  X(dual)                      \
  X(interleave)                \
  X(concatenate)               \
  X(wozencraft)                \
  X(justesen)                  \
  X(product)                   \
  X(staircase)                 \
  X(circ)                      \
  X(u_u_plus_v)                \
  X(juxtapose)                 \
  X(rate_match)                \
  X(harq)                      \
  X(ldpc_dvbs2)

// The same for the decoders of this folder.
#define FECSIM_PART_DECODERS(X) X(staged) X(gmd) X(iterative) X(chase_pyndiah)

namespace fecsim {

#define FECSIM_DECLARE(name) CodeFamily name##_family();
FECSIM_COMBINATIONS(FECSIM_DECLARE)

std::vector<CodeFamily>& code_families() {
#define FECSIM_CALL(name) name##_family(),
  static std::vector<CodeFamily> families = [] {
    std::vector<CodeFamily> all = basic_families();
    all.insert(all.end(), {FECSIM_COMBINATIONS(FECSIM_CALL)});
    return all;
  }();
  return families;
}

#define FECSIM_DECLARE_DECODER(name) DecoderFamily name##_family();
FECSIM_PART_DECODERS(FECSIM_DECLARE_DECODER)

std::vector<DecoderFamily>& decoder_families() {
  static std::vector<DecoderFamily> families = [] {
    std::vector<DecoderFamily> all = basic_decoder_families();
    all.insert(all.end(), {FECSIM_PART_DECODERS(FECSIM_CALL)});
    return all;
  }();
  return families;
}

}  // namespace fecsim

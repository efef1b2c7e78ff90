#include "sim/results/shares.hpp"

#include <sstream>

#include "codes/core/error.hpp"
#include "sim/results/resume.hpp"

namespace fecsim {

std::vector<Share> shares_in(const Group& results) {
  const auto* seed = results.attribute<uint64_t>("seed");
  if (seed == nullptr) refuse("this file holds no simulation");
  if (const std::optional<Shard> shard = shard_of(results)) return {{*seed, *shard}};
  if (!is_sum(results)) return {{*seed}};

  const auto* count = results.attribute<uint64_t>("shard_count");
  std::vector<Share> shares;
  std::istringstream list(results.text(count != nullptr ? "merged_shards" : kMergedParts));
  Share share{*seed, {0, count != nullptr ? *count : 0}};
  char mark = 0;
  while (count != nullptr ? list >> share.shard.index
                          : list >> share.seed >> mark >> share.shard.index >> mark >> share.shard.count)
    shares.push_back(share);
  if (shares.empty() || !list.eof() ||
      std::ranges::any_of(shares, [](const Share& one) { return one.shard.index >= one.shard.count; }))
    refuse("this file is damaged: its merged_shards or merged_parts are not a list of shards");
  return shares;
}

bool is_sum(const Group& results) {
  return !shard_of(results) &&
         (results.attribute<uint64_t>("shard_count") != nullptr || !results.text(kMergedParts).empty());
}

}  // namespace fecsim

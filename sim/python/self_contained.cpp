#include "sim/python/self_contained.hpp"

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "codes/core/remark.hpp"
#include "sim/experiment/channel_entry.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/given_object.hpp"

namespace fecsim::python {

std::string self_contained(const std::string& text, const std::string& noun) {
  using namespace experiment;
  const FilesRead files;
  // Reading an object puts each file's contents in the place of its name.
  const auto filled_in = [&](Json& json, const std::string& place, const std::filesystem::path& folder) {
    if (noun == "code") {
      read_code_entry(json, place, folder);
    } else if (noun == "channel") {
      read_channel_entry(json, place, folder);
    } else {
      read_grid(family_of(decoder_families(), json, place, noun).description, json, place, {"type"}, folder);
    }
    return files.paths.empty() ? text : to_text(json);
  };
  std::string whole;
  try {
    without_remarks([&] {
      whole = noun == "code"      ? with_object(text, noun, code_families(), filled_in)
              : noun == "channel" ? with_object(text, noun, channel_families(), filled_in)
                                  : with_object(text, noun, decoder_families(), filled_in);
    });
  } catch (const InputError&) {
    return text;  // a pipe cannot be read twice
  }
  return whole;
}

}  // namespace fecsim::python

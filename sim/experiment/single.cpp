// The functions of experiment.hpp that make one code or one channel.
#include "channels/registry.hpp"
#include "codes/combine/make_decoder.hpp"
#include "codes/combine/registry.hpp"
#include "codes/families/crc_models.hpp"
#include "sim/experiment/channel_entry.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/given_object.hpp"
#include "sim/experiment/short_form.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

using namespace experiment;

template <class Use>
auto with_code(const std::string& text, const Use& use, const ChannelHints& channel = {}) {
  return with_object(text, "code", code_families(),
                     [&](Json& json, const std::string& place, const std::filesystem::path& folder) {
                       const CodeEntry entry = read_code_entry(json, place, folder, {}, {.channel = channel});
                       entry.require_single();
                       return use(make_code(entry, 0));
                     });
}

}  // namespace

Codec parse_codec(const std::string& text, const ChannelHints& channel) {
  return with_code(
      text, [](const MadeCode& made) { return make_codecs(made).front().codec; }, channel);
}

std::shared_ptr<const Code> parse_code(const std::string& text) {
  return with_code(text, [](const MadeCode& made) { return made.code; });
}

Codec parse_code_with_any_decoder(const std::string& text) {
  return with_code(text, [](const MadeCode& made) {
    try {
      return make_codecs(made).front().codec;
    } catch (const InputError&) {
      Codec codec;
      codec.code = made.code;
      return codec;
    }
  });
}

std::unique_ptr<Decoder> parse_decoder(const std::string& text, const Code& code) {
  return with_object(text, "decoder", decoder_families(),
                     [&](Json& json, const std::string& place, const std::filesystem::path& folder) {
                       const DecoderFamily& family = family_of(decoder_families(), json, place, "decoder");
                       const Grid grid = read_grid(family.description, json, place, {"type"}, folder);
                       grid.require_single();
                       Arguments arguments = grid.arguments(0);
                       return at_place(place, [&] { return make_decoder(family, code, arguments); });
                     });
}

std::shared_ptr<const Channel> parse_channel(const std::string& text, const Link& link) {
  return with_object(text, "channel", channel_families(),
                     [&](Json& json, const std::string& place, const std::filesystem::path& folder) {
                       ChannelEntry entry = read_channel_entry(json, place, folder);
                       entry.grid.require_single();
                       choose_axis(entry, json);
                       return make_channel_curve(entry, 0, link, 0).points.front().channel;
                     });
}

std::pair<Codec, std::shared_ptr<const Channel>> parse_pair(const std::string& code, const std::string& channel) {
  std::shared_ptr<const Channel> made;
  const auto on_channel = [&](const MadeCode& plain) -> std::optional<Codec> {
    made = parse_channel(channel, {plain.code->shape()});
    if (plain.entry->follows_channel && hints_of(*made) != ChannelHints{}) return std::nullopt;
    return make_codecs(plain).front().codec;
  };
  const std::optional<Codec> codec = with_code(code, on_channel);
  return {codec ? *codec : parse_codec(code, hints_of(*made)), made};
}

CrcModel parse_crc_model(const std::string& text) {
  // A model's name wins over a file of the same name.
  try {
    return crc_named(text).model;
  } catch (const InputError&) {
    std::error_code ignored;
    if (text.find_first_of(":{.") == std::string::npos && !std::filesystem::exists(text, ignored)) throw;
  }
  return with_object(text, "code", code_families(),
                     [](Json& json, const std::string& place, const std::filesystem::path& folder) {
                       const std::string& type = family_of(code_families(), json, place, "code").description.name;
                       if (type != "crc") refuse(R"(a "{}" code has no checksum; give a "crc" code or a model)", type);
                       if (json.find("k") == nullptr) json.set("k", {Json::Number{"8"}});
                       const CodeEntry entry = read_code_entry(json, place, folder);
                       entry.grid.require_single();
                       Arguments arguments = entry.grid.arguments(0);
                       return at_place(place, [&] { return crc_model_from(arguments); });
                     });
}

}  // namespace fecsim

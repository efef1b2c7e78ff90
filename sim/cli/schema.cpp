// fecsim schema: a JSON Schema (draft 7) of experiments, from the descriptions of the families.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "channels/registry.hpp"
#include "channels/units.hpp"
#include "codes/combine/registry.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/cli/schema_frame.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/value.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

using Schema = nlohmann::ordered_json;

Schema reference(const std::string& definition) { return {{"$ref", "#/definitions/" + definition}}; }

// Draft 7 ignores whatever stands beside a bare reference.
Schema extending(const std::string& definition) { return {{"allOf", Schema::array({reference(definition)})}}; }

Schema list_of(Schema item) { return {{"type", "array"}, {"minItems", 1}, {"items", std::move(item)}}; }

// A whole number is written without a point, and the largest integer as itself and not as the nearest double.
Schema limit_json(double limit) {
  if (limit == 0x1p63) return std::numeric_limits<int64_t>::max();
  if (limit == std::trunc(limit) && -0x1p63 <= limit && limit < 0x1p63) return static_cast<int64_t>(limit);
  return limit;
}

Schema within_range(const Parameter& parameter, Schema schema) {
  if (std::isfinite(parameter.least)) schema["minimum"] = limit_json(parameter.least);
  if (std::isfinite(parameter.most)) schema["maximum"] = limit_json(parameter.most);
  return schema;
}

Schema one_number(const Parameter& parameter, const char* type) { return within_range(parameter, {{"type", type}}); }

Schema swept_number(const Parameter& parameter, const char* type) {
  Schema schema = within_range(parameter, extending(fmt::format("{}_sweep", type)));
  schema["properties"] = {{"from", one_number(parameter, type)}, {"to", one_number(parameter, type)}};
  schema["items"] = Schema(schema);
  schema["items"]["not"] = {{"type", "array"}};
  return schema;
}

Schema values_schema(const Parameter& parameter) {
  switch (parameter.kind) {
    case Parameter::Kind::flag:
      return extending("flag");
    case Parameter::Kind::integer:
      return swept_number(parameter, "integer");
    case Parameter::Kind::real:
      return swept_number(parameter, "number");
    case Parameter::Kind::choice: {
      Schema choice = {{"enum", parameter.choices}};
      for (const auto& synonym : parameter.synonyms) choice["enum"].push_back(synonym.first);
      if (parameter.choices[0].find('/') != std::string::npos)
        choice = {{"anyOf", Schema::array({choice, {{"type", "number"}}})}};
      if (is_unit(parameter)) choice = {{"anyOf", Schema::array({choice, one_number(parameter, "integer")})}};
      return {{"anyOf", Schema::array({choice, list_of(choice)})}, {"uniqueItems", true}};
    }
    case Parameter::Kind::text:
      return extending("text");
    case Parameter::Kind::matrix:
      return extending("matrix");
    case Parameter::Kind::sparse_matrix:
      return extending("sparse_matrix");
    case Parameter::Kind::integers: {
      Schema schema = within_range(parameter, list_of(one_number(parameter, "integer")));
      schema["type"] = Schema::array({"array", "integer", "string"});
      if (parameter.may_be_mask) schema["items"]["type"] = Schema::array({"integer", "boolean"});
      if (!parameter.choices.empty()) schema["examples"] = parameter.choices;
      return schema;
    }
    case Parameter::Kind::texts: {
      Schema schema = list_of({{"type", Schema::array({"string", "number", "array"})}});
      schema["type"] = Schema::array({"array", "string", "number"});
      return schema;
    }
    case Parameter::Kind::polynomial:
      return extending("polynomial");
    case Parameter::Kind::code:
      return extending("inner_code_sweep");
    case Parameter::Kind::codes:
      return extending("inner_codes");
    case Parameter::Kind::reals:
      return list_of(one_number(parameter, "number"));
    case Parameter::Kind::shifts:
    case Parameter::Kind::points:
    case Parameter::Kind::real_rows: {
      const auto or_text = [](Schema list) {
        list["type"] = Schema::array({"array", "string"});
        return list;
      };
      Schema row = or_text(list_of(one_number(parameter, "number")));
      if (parameter.kind == Parameter::Kind::points) row["type"].push_back("number");
      if (parameter.kind == Parameter::Kind::shifts) row["items"]["type"] = Schema::array({"number", "string", "null"});
      return or_text(list_of(row));
    }
    case Parameter::Kind::pattern:
      return extending("pattern");
    case Parameter::Kind::channels:
      return extending("stages");
  }
  throw std::logic_error("a parameter of no kind");
}

Schema parameter_schema(const Parameter& parameter) {
  Schema schema = {{"description", parameter.help}};
  if (parameter.fallback) {
    schema["default"] = Schema::parse(text::to_text(experiment::to_json(parameter, *parameter.fallback)));
  }
  schema.update(values_schema(parameter));
  return schema;
}

// A channel's number may also be a range with neither end.
Schema or_open_range(const Parameter& parameter, Schema swept) {
  Schema schema = {{"description", parameter.help}};
  if (swept.contains("default")) schema["default"] = swept["default"];
  schema["if"] = reference("without_ends");
  schema["then"] = reference(parameter.kind == Parameter::Kind::integer ? "open_integers" : "open_numbers");
  schema["else"] = std::move(swept);
  return schema;
}

// The keys that an object may have besides its family's parameters. Those that depend on where the object stands
// are only let through here, and described there.
using OtherKeys = Schema (*)(const Description&);

Schema keys_of_code(const Description&) {
  return {{"decoder", reference("decoder_sweep")},
          {"label", reference("label")},
          {"method", true},
          {"stop", true},
          {"on_failure", true},
          {"channels", true},
          {"passes", parameter_schema(experiment::passes_parameter())}};
}

Schema keys_of_decoder(const Description&) { return Schema::object(); }

Schema keys_of_channel(const Description& channel) {
  Schema axis = {{"description", "the parameter on the x axis, where several are swept"}};
  Schema keys = {{"label", true}};
  for (const Parameter& parameter : channel.parameters) {
    if (parameter.kind == Parameter::Kind::channels) {
      keys["x"] = {{"description", fmt::format("the parameter on the x axis, such as {}[0].p", parameter.name)},
                   {"type", "string"}};
      return keys;
    }
    if (experiment::sweeping_of(parameter) == experiment::Sweeping::ranges) axis["enum"].push_back(parameter.name);
  }
  if (axis.contains("enum")) keys["x"] = axis;
  return keys;
}

// A condition on "type" lets an editor offer one family's parameters, and a validator report on that family alone.
Schema family_case(const Description& family, const Schema& other_keys, bool is_channel) {
  Schema rules = {{"description", family.summary}, {"additionalProperties", false}};
  Schema properties = {{"type", true}};
  for (const Parameter& parameter : family.parameters) {
    properties[parameter.name] = parameter_schema(parameter);
    if (is_channel && experiment::sweeping_of(parameter) == experiment::Sweeping::ranges)
      properties[parameter.name] = or_open_range(parameter, parameter_schema(parameter));
    if (parameter.required) rules["required"].push_back(parameter.name);
  }
  properties.update(other_keys);
  rules["properties"] = std::move(properties);

  Schema condition = {{"required", Schema::array({"type"})}};
  condition["properties"]["type"]["const"] = family.name;
  return {{"if", std::move(condition)}, {"then", std::move(rules)}};
}

// "enumDescriptions" and "defaultSnippets" are for VS Code; validators ignore them.
void define_families(Schema& definitions, const std::string& noun, const auto& families, OtherKeys other_keys) {
  Schema name = {{"description", fmt::format("the kind of {}; `fecsim list` describes each", noun)}};
  Schema object = {{"type", "object"}, {"required", Schema::array({"type"})}};
  object["properties"]["type"] = reference(noun + "_name");
  for (const auto& family : families) {
    const Description& description = family.description;
    name["enum"].push_back(description.name);
    name["enumDescriptions"].push_back(description.summary);
    object["allOf"].push_back(family_case(description, other_keys(description), noun == "channel"));
    if (const Schema example = Schema::parse(description.example, nullptr, false); example.is_object()) {
      object["defaultSnippets"].push_back(Schema{{"label", description.name}, {"body", example}});
    }
  }
  definitions[noun + "_name"] = std::move(name);
  definitions[noun] = std::move(object);
}

std::string one_line(const Schema& json) { return json.dump(-1, ' ', false, Schema::error_handler_t::replace); }

// What is short stays on one line, so that the text can be read.
std::string laid_out(const Schema& json, const std::string& indent) {
  constexpr size_t kShort = 100;
  std::string line = one_line(json);
  if (json.is_primitive() || line.size() <= kShort) return line;
  std::vector<std::string> lines;
  for (const auto& item : json.items()) {
    const std::string key = json.is_object() ? one_line(item.key()) + ": " : "";
    lines.push_back(fmt::format("{}  {}{}", indent, key, laid_out(item.value(), indent + "  ")));
  }
  return fmt::format("{}\n{}\n{}{}", line.front(), fmt::join(lines, ",\n"), indent, line.back());
}

}  // namespace

Exit schema_command() {
  Schema schema = Schema::parse(kSchemaFrame);
  Schema& definitions = schema["definitions"];
  definitions["label"]["maxLength"] = text::kMaxLabelBytes;
  definitions["sweep"]["properties"]["count"]["maximum"] = text::kMaxPoints;
  define_families(definitions, "code", code_families(), keys_of_code);
  define_families(definitions, "decoder", decoder_families(), keys_of_decoder);
  define_families(definitions, "channel", channel_families(), keys_of_channel);
  print_line(laid_out(schema, ""));
  return Exit::done;
}

}  // namespace fecsim

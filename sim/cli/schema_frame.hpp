// The part of the experiment's JSON Schema that no family describes. schema.cpp adds the rest.
#pragma once

#include <string_view>

namespace fecsim {

// A value that has several forms lists their types, and each other keyword applies only to its own type. Validators
// then name the rule that is broken, where "anyOf" would have them say that no form fits.
inline constexpr std::string_view kSchemaFrame = R"json({
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "fecsim experiment",
  "description": "Codes, channels, and when to stop. Every code meets every channel. Written by `fecsim schema`.",
  "allowComments": true,
  "type": "object",
  "required": ["codes"],
  "if": {"not": {"required": ["channels"]}},
  "then": {"properties": {"codes": {"items": {"required": ["channels"]}}}},
  "additionalProperties": false,
  "properties": {
    "$schema": {"description": "where an editor finds this schema; fecsim ignores it"},
    "name": {"description": "by default, the file's name without its extension",
             "allOf": [{"$ref": "#/definitions/label"}]},
    "seed": {"description": "chooses the messages and the noise; --seed replaces it",
             "type": "integer", "minimum": 0, "maximum": 18446744073709551615, "default": 0},
    "confidence": {"description": "level of the intervals",
                   "type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1, "default": 0.95},
    "method": {"$ref": "#/definitions/method"},
    "stop": {"$ref": "#/definitions/stop"},
    "on_failure": {"$ref": "#/definitions/on_failure"},
    "codes": {"description": "the codes; a list or a range in one makes separate curves",
              "type": "array", "minItems": 1,
              "items": {"anyOf": [{"$ref": "#/definitions/outer_code"}, {"$ref": "#/definitions/short_form"}]}},
    "channels": {"$ref": "#/definitions/channels"},
    "found": {"description": "the points of the ranges that were found; fecsim writes it into a results file",
              "type": "array", "items": {"type": "object", "required": ["key", "values"]}}
  },
  "definitions": {
    "channels": {"description": "a list or a range in one is the x axis; a code's own channels replace the file's",
                 "type": "array", "minItems": 1,
              "items": {"anyOf": [{"$ref": "#/definitions/outer_channel"}, {"$ref": "#/definitions/short_form"}]}},
    "label": {"description": "one line of text, for tables and legends",
              "type": "string", "pattern": "[^ ]", "not": {"pattern": "[\\u0000-\\u001f\\u007f-\\u009f]"}},
    "on_failure": {
      "description": "where the message of a word that failed is read from",
      "enum": ["best", "received"],
      "enumDescriptions": ["the decoder's last estimate", "the word as it came from the channel"],
      "default": "best"
    },
    "method": {
      "description": "how each point is estimated",
      "enum": ["direct", "stratified", "exact", "splitting", "two_stage"],
      "enumDescriptions": ["send words and count the errors",
                           "sample each number of channel errors apart, which reaches very low rates",
                           "compute the rate, with no trials",
                           "follow failing noise down a ladder of levels, which reaches error floors",
                           "simulate the inner code of a concatenation, and compute what the outer one makes of it"],
      "default": "direct"
    },
    "stop": {
      "description": "a point ends on the first rule that it meets; a code's own rules replace the file's whole",
      "type": "object",
      "additionalProperties": false,
      "properties": {
        "word_errors": {"description": "target: so many words are wrong or not delivered",
                        "type": "integer", "minimum": 1, "maximum": 9223372036854775807},
        "bit_errors": {"description": "target: so many message bits are wrong",
                       "type": "integer", "minimum": 1, "maximum": 9223372036854775807},
        "undetected_errors": {"description": "target: so many wrong words are delivered as right",
                              "type": "integer", "minimum": 1, "maximum": 9223372036854775807},
        "relative_width": {"description": "target: (wer_hi - wer_lo) / wer is this small",
                           "type": "number", "exclusiveMinimum": 0},
        "throughput_width": {"description": "target: (throughput_hi - throughput_lo) / throughput is this small",
                             "type": "number", "exclusiveMinimum": 0},
        "min_words": {"description": "holds the targets back until so many words are sent",
                      "type": "integer", "minimum": 0, "maximum": 9223372036854775807},
        "max_words": {"description": "cap: met exactly, rounded up to a whole trial",
                      "type": "integer", "minimum": 1, "maximum": 9223372036854775807},
        "max_seconds": {"description": "cap: seconds for each point, summed over resumed runs",
                        "type": "number", "exclusiveMinimum": 0},
        "until_wer": {"description": "skips the rest of the curve after a point whose wer_hi is below this",
                      "type": "number", "exclusiveMinimum": 0, "maximum": 1}
      }
    },
    "sweep": {
      "minItems": 1,
      "uniqueItems": true,
      "required": ["from", "to"],
      "additionalProperties": false,
      "properties": {
        "from": {"description": "the first value"},
        "to": {"description": "the last value, which a range never passes"},
        "step": {"description": "the distance between values", "not": {"const": 0}},
        "count": {"description": "the number of values, in place of a step", "type": "integer", "minimum": 1},
        "scale": {"description": "how a count of values is spaced", "enum": ["linear", "log"], "default": "linear"}
      },
      "dependencies": {"step": {"not": {"required": ["count"]}}},
      "if": {"required": ["scale"], "properties": {"scale": {"const": "log"}}},
      "then": {"required": ["count"], "properties": {"from": {"exclusiveMinimum": 0}, "to": {"exclusiveMinimum": 0}}}
    },
    "integer_sweep": {
      "type": ["integer", "array", "object"],
      "allOf": [{"$ref": "#/definitions/sweep"}],
      "properties": {"step": {"type": "integer", "default": 1}}
    },
    "number_sweep": {
      "type": ["number", "array", "object"],
      "allOf": [{"$ref": "#/definitions/sweep"}],
      "properties": {"step": {"type": "number"}},
      "anyOf": [{"required": ["step"]}, {"required": ["count"]}]
    },
    "without_ends": {"type": "object", "not": {"anyOf": [{"required": ["from"]}, {"required": ["to"]}]}},
    "two_rates": {"description": "the rates between which each curve runs", "default": [0.5, 0.001],
                  "type": "array", "minItems": 2, "maxItems": 2, "uniqueItems": true,
                  "items": {"type": "number", "exclusiveMinimum": 0, "maximum": 1}},
    "open_range": {
      "description": "a range that fecsim finds for each curve",
      "additionalProperties": false,
      "properties": {
        "step": {"description": "the values are whole multiples of this", "type": "number", "minimum": 1e-12},
        "per_decade": {"description": "so many values a decade, on a log scale",
                       "type": "integer", "minimum": 1, "maximum": 1000},
        "wer": {"$ref": "#/definitions/two_rates"},
        "ber": {"$ref": "#/definitions/two_rates"}
      },
      "not": {"required": ["wer", "ber"]}
    },
    "open_integers": {"allOf": [{"$ref": "#/definitions/open_range"}],
                      "properties": {"step": {"type": "integer", "default": 1}, "per_decade": false}},
    "open_numbers": {"allOf": [{"$ref": "#/definitions/open_range"}],
                     "oneOf": [{"required": ["step"]}, {"required": ["per_decade"]}]},
    "flag": {"type": ["boolean", "array"], "minItems": 1, "uniqueItems": true, "items": {"type": "boolean"}},
    "text": {"type": ["string", "number", "array"], "pattern": "[^ ]",
             "minItems": 1, "uniqueItems": true, "items": {"type": ["string", "number"], "pattern": "[^ ]"}},
    "polynomial": {"type": ["string", "integer", "array"], "minLength": 1, "minimum": 0,
                   "minItems": 1, "items": {"type": "integer", "minimum": -65535, "maximum": 65535}},
    "matrix": {"type": ["string", "array"], "minLength": 1, "minItems": 1,
               "items": {"type": ["string", "array"], "minLength": 1, "minItems": 1,
                         "items": {"type": "integer", "minimum": 0}}},
    "sparse_matrix": {"anyOf": [
      {"$ref": "#/definitions/matrix"},
      {"description": "the columns of each row's ones, counted from 0", "type": "object",
       "required": ["columns", "rows"], "additionalProperties": false,
       "properties": {"columns": {"type": "integer", "minimum": 1},
                      "rows": {"type": "array", "minItems": 1, "items": {"type": ["string", "array"]}},
                      "elements": {"type": "array", "minItems": 1, "items": {"type": ["string", "array"]}},
                      "punctured": {"type": "string"}}}
    ]},
    "pattern": {"type": ["string", "integer"], "minLength": 1, "minimum": 0},
    "outer_code": {"allOf": [{"$ref": "#/definitions/code"}],
                   "properties": {"method": {"$ref": "#/definitions/method"}, "stop": {"$ref": "#/definitions/stop"},
                                  "on_failure": {"$ref": "#/definitions/on_failure"},
                                  "channels": {"$ref": "#/definitions/channels"}}},
    "inner_code": {"anyOf": [
      {"allOf": [{"$ref": "#/definitions/code"}], "properties": {"method": false, "stop": false, "on_failure": false,
                                                                 "passes": false, "channels": false}},
      {"$ref": "#/definitions/short_form"}
    ]},
    "short_form": {"description": "a short form such as hamming:r=3, or a JSON file", "type": "string", "minLength": 1},
    "inner_codes": {"type": "array", "minItems": 1, "items": {"$ref": "#/definitions/inner_code"}},
    "inner_code_sweep": {"anyOf": [{"$ref": "#/definitions/inner_code"}, {"$ref": "#/definitions/inner_codes"}],
                         "uniqueItems": true},
    "one_decoder": {"anyOf": [{"$ref": "#/definitions/decoder_name"}, {"$ref": "#/definitions/decoder"}]},
    "decoder_sweep": {
      "description": "a name, an object with parameters, or a list of those to compare on the same noise",
      "anyOf": [{"$ref": "#/definitions/one_decoder"},
                {"type": "array", "minItems": 1, "items": {"$ref": "#/definitions/one_decoder"}}]
    },
    "outer_channel": {"allOf": [{"$ref": "#/definitions/channel"}],
                      "properties": {"label": {"$ref": "#/definitions/label"}}},
    "stages": {"type": "array", "minItems": 1,
               "items": {"anyOf": [
      {"allOf": [{"$ref": "#/definitions/channel"}], "properties": {"label": false, "x": false}},
      {"$ref": "#/definitions/short_form"}
    ]}}
  }
})json";

}  // namespace fecsim

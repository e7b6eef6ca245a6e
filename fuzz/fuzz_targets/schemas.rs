//! Loading in both notations, and running what loads. Every other input is a well-formed schema, held against `jsonschema`.

#![no_main]

#[path = "../../tests/suite/loading/oracle.rs"]
mod oracle;

use validate_core::{Coerce, Schema};
use validate_fuzz::{Choices, sound};

const KEYWORDS: &str = "type properties items prefixItems additionalItems required additionalProperties patternProperties propertyNames dependencies \
    contains minContains allOf anyOf oneOf not if then else const enum default minimum minLength multipleOf uniqueItems pattern format $ref $defs \
    # #/$defs/a #/items #/items/0 #/properties/a a b string integer object array date ^a $schema http://json-schema.org/draft-07/schema# \
    http://json-schema.org/draft-04/schema# https://json-schema.org/draft/2019-09/schema https://json-schema.org/draft/2020-12/schema \
    id $id $anchor $dynamicAnchor $dynamicRef $recursiveAnchor $recursiveRef #a a#a ../a //[ unevaluatedItems unevaluatedProperties \
    exclusiveMinimum (?!a) regex idn-hostname uri-template";
const SHORTHAND: &str = "$type a a? b $$type string integer any object min lt len one_of eq default closed nullable email contains pattern unique";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices(bytes.iter());
    if choices.below(2) == 0 {
        oracle::compare(&mut |count| choices.below(count));
        return;
    }
    let is_shorthand = choices.below(4) == 0;
    let definition = choices.value(&if is_shorthand { SHORTHAND } else { KEYWORDS }.split(' ').collect::<Vec<_>>(), 6);
    let loaded = if is_shorthand { Schema::from_shorthand(&definition) } else { Schema::from_json_schema(&definition) };
    sound(&loaded);
    let Ok(schema) = loaded else { return };
    let value = choices.value(&["a", "b", "1", "yes", "2020/1/2"], 4);
    let result = schema.validate(&value);
    sound(&result);
    if !result.as_ref().is_err_and(|report| report.iter().any(|issue| issue.code() == "too_complex")) {
        assert_eq!(
            [schema.is_valid(&value), schema.validate_first(&value).is_ok()],
            [result.is_ok(); 2],
            "{definition} {value}"
        );
        let expanded = Schema::from_json_schema(&schema.to_json_schema()).unwrap();
        // 1.0 is no integer in draft-04, which 2020-12 cannot say.
        if !definition.to_string().contains("draft-04") {
            assert_eq!(expanded.is_valid(&value), result.is_ok(), "{definition} {value}");
        }
    }
    sound(&schema.parse(schema.fill(value), Coerce::ALL));
});

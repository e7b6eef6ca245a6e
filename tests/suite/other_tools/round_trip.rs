//! Each valid document passes the schemas of input, and what its value serializes to passes those of output.

use super::types::SUBJECTS;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;
use validate_core::Generator;

#[test]
fn what_is_read_and_what_is_written_pass_their_schemas() {
    let mut runner = TestRunner::deterministic();
    let judge = |schema: &Value| jsonschema::options().should_validate_formats(true).build(schema).unwrap();
    for subject in SUBJECTS.iter() {
        let [openapi, reading, writing] = &subject.ours;
        let (input, output) = (subject.input.to_json_schema(), subject.output.to_json_schema());
        assert!(jsonschema::meta::is_valid(&input) && jsonschema::meta::is_valid(&output), "{}", subject.name);
        let mut of_input = vec![&input];
        // For clients, a decimal is text and a set has no repeated items, though we take more.
        if !["Money", "Lists"].contains(&subject.name) {
            of_input.extend([openapi, reading]);
        }
        let of_input = Vec::from_iter(of_input.into_iter().map(|schema| (schema, judge(schema))));
        let of_output = [&output, &subject.output_in_openapi, writing].map(|schema| (schema, judge(schema)));

        let documents = Generator::from_schema(&subject.input).valid_json();
        for _ in 0..40 {
            let read = documents.new_tree(&mut runner).unwrap().current();
            let written = (subject.rewrite)(&read.to_string());
            for (schema, judge) in &of_input {
                assert!(judge.is_valid(&read), "{read} is refused by {schema}");
            }
            for (schema, judge) in &of_output {
                assert!(judge.is_valid(&written), "{written} is refused by {schema}");
            }
            assert_eq!(crate::text(subject.output.validate(&written)), "", "{written}");
        }
    }
}

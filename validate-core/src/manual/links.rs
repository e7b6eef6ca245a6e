//! Where the manual's links lead in rustdoc.
//!
//! A page writes a link as `[text][label]`, and defines each label at its end as the path of a file. That serves readers of
//! the repository. For rustdoc, we put other definitions of the same labels before the page, and Markdown takes the first.

/// Documents an item with a page of the manual. Every label that a page uses is listed here.
macro_rules! page {
    ($file:expr, $item:item) => {
        with_links! {
            $file, $item
            pages: [
                "faq" "guides::config" "guides::database" "guides::dto" "guides::forms" "guides::library"
                "guides::openapi" "guides::requests" "guides::requests#set-options-and-your-own-error-body"
                "guides::tests" "limits" "limits#allocation" "limits#compatibility" "limits#large-forms" "limits#limits"
                "limits#what-the-derive-cannot-see" "limits#when-a-rule-waits-or-repeats"
                "limits#where-a-secret-can-still-show" "performance#patterns" "recipes"
                "recipes#a-tool-for-language-models" "recipes#another-web-framework" "reference::codes"
                "reference::config" "reference::config#env-files" "reference::config#rules-that-only-warn"
                "reference::config#variables" "reference::config#variables-in-files" "reference::config#warnings"
                "reference::config_tools" "reference::config_tools#a-librarys-config"
                "reference::config_tools#templates" "reference::config_values"
                "reference::config_values#durations-and-sizes" "reference::config_values#paths"
                "reference::config_values#renamed-keys" "reference::decoding" "reference::decoding#coercion"
                "reference::decoding#environment-variables" "reference::decoding#options"
                "reference::decoding#positions-and-snippets" "reference::decoding#query-strings-and-forms"
                "reference::decoding#rules-that-need-a-decoded-value" "reference::forms"
                "reference::forms#forms-that-are-too-large" "reference::forms#how-a-form-is-read"
                "reference::forms#leave-blank-to-keep-the-password" "reference::forms#what-a-form-withholds"
                "reference::languages" "reference::openapi" "reference::openapi#generators"
                "reference::openapi#requests-and-responses" "reference::requests"
                "reference::requests#a-field-that-only-some-users-may-change" "reference::requests#create-and-update"
                "reference::requests#lookups" "reference::requests#rejecting-read-only-fields-and-nul"
                "reference::requests#the-current-user" "reference::requests#which-value-is-the-old-one"
                "reference::requests#your-own-error-body" "reference::schemas" "reference::schemas#export"
                "reference::schemas#output" "reference::schemas#what-the-export-accepts-and-your-type-rejects"
                "reference::testing" "reference::values#context-and-async-rules" "reference::web"
                "reference::web#context-and-options" "reference::web#forms" "reference::web#option-in-actix-web"
                "reference::web#patches" "reference::web#rejections" "reference::web#uploads" "tutorial" "upgrading"
            ]
            attributes: [
                "" "#a-rule-on-the-whole-type" "#async-rules" "#conditions" "#context" "#nested-types" "#paths"
                "#reusing-rules" "#saying-what-the-input-looks-like" "#secrets" "#secrets-in-logs"
                "#types-that-serde-converts" "#when-your-rule-runs" "#without-a-mark" "#your-own-types"
            ]
            items(all()): [
                "Check" "Check::at" "DynValidate" "Issue" "Issue::at" "Issue::location" "Issue::unchecked" "Path"
                "Report" "Report::at" "Report::by_field" "Report::has_unchecked" "Report::is_truncated" "Rule" "Valid"
                "Valid::into_inner" "Valid::new" "Valid::update" "Validate" "partition" "rules" "rules::Collection"
                "rules::Numeric" "rules::Text" "rules::Wrapper" "rules::WrapperMut" "warnings" "warnings_with"
            ]
            items(feature = "actix"): ["actix::Json" "actix::Submission"]
            items(feature = "axum"): [
                "axum::Config" "axum::Config::error_body" "axum::Form" "axum::Headers" "axum::Json" "axum::Path"
                "axum::Query" "axum::Rejection" "axum::Submission" "axum::WithContext"
            ]
            items(feature = "clap"): ["Flags"]
            items(feature = "config"): [
                "Layers" "Layers::defaults" "Layers::expand_variables" "Layers::file_schema" "Layers::load"
                "Layers::load_async" "Layers::secrets_dir" "Loaded" "Loaded::explain" "Loaded::warnings" "Origin"
                "Schema::to_markdown" "Schema::to_toml_template" "Schema::to_yaml_template"
            ]
            items(feature = "decode"): [
                "Changes" "Coerce" "Decoder" "Decoder::deny_read_only" "Decoder::include_values" "Decoder::json_batch"
                "Decoder::json_batch_async" "Decoder::json_lines" "Decoder::strict" "Patch" "Unvalidated"
                "from_deserializer" "from_env" "from_file" "from_json" "from_json_borrowed" "from_value"
            ]
            items(feature = "derive"): ["valid!"]
            items(feature = "fluent"): [
                "Catalog" "Catalog::add" "Catalog::localize" "Catalog::negotiate" "Catalog::render"
            ]
            items(feature = "json"): [
                "Decoder::check_file" "Registry" "Registry::add_document" "Schema" "Schema::definition"
                "Schema::from_json_schema" "Schema::from_shorthand" "Schema::is_valid" "Schema::of_output"
                "Schema::to_json_schema" "Schema::validate" "Schema::warnings" "schema::Scope"
            ]
            items(feature = "multipart"): ["Upload"]
            items(all(feature = "multipart", feature = "axum")): ["axum::Multipart"]
            items(feature = "proptest"): ["Generator" "Generator::context" "Generator::with" "InvalidCase"]
            items(feature = "query"): [
                "Decoder::html_forms" "Decoder::pairs" "Decoder::submission" "FormField" "FormField::attributes"
                "FormState" "FormState::of" "from_query"
            ]
            items(feature = "render"): ["Report::eprint" "Report::render"]
            items(feature = "toml"): ["from_toml"]
            items(feature = "utoipa"): ["Output"]
            items(feature = "yaml"): ["from_yaml"]
        }
    };
}

macro_rules! with_links {
    (
        $file:expr, $item:item
        pages: [$($page:literal)*]
        attributes: [$($anchor:literal)*]
        $(items($is_present:meta): [$($name:literal)*])*
    ) => {
        $(#[doc = concat!("[", $page, "]: crate::manual::", $page)])*
        // That page is the derive's.
        $(#[doc = concat!("[reference::attributes", $anchor, "]: macro@crate::Validate", $anchor)])*
        $($(
            #[cfg_attr($is_present, doc = concat!("[`", $name, "`]: crate::", $name))]
            #[doc = concat!("[`", $name, "`]: crate::manual::faq#why-is-an-item-missing-from-cargo-doc")]
        )*)*
        #[doc = ""]
        #[doc = include_str!(concat!(env!("MANUAL_FOLDER"), "/", $file, ".md"))]
        $item
    };
}

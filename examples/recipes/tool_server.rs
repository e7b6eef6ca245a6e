//! A tool for language models (MCP) that answers a wrong call with all its faults.

use rmcp::handler::server::wrapper::Parameters;
use rmcp::{ServerHandler, ServiceExt, tool, tool_handler, tool_router};
use serde::Deserialize;
use validate_core::{Coerce, Decoder, Unvalidated, Validate};

#[derive(Deserialize, Validate)]
#[validate(schemars)]
struct Search {
    /// What to look for.
    #[validate(trim, min = 3)]
    query: String,
    #[validate(min = 1, max = 50)]
    limit: u8,
    #[serde(default)]
    #[validate(each(one_of = ["docs", "code"]))]
    sources: Vec<String>,
}

/// Models send `"5"` for a number and lists inside strings, and must be told of a name that they made up.
const DECODER: Decoder<'static> = Decoder::new().coerce(Coerce::NUMBER).embedded_json().strict();

#[derive(Clone)]
struct Library;

#[tool_router]
impl Library {
    /// An `Err` is a tool error, which the model reads and can act on.
    #[tool(description = "Searches the library")]
    fn search(&self, Parameters(arguments): Parameters<Unvalidated<Search>>) -> Result<String, String> {
        let search = arguments.decode_with(&DECODER).map_err(|report| report.to_string())?;
        Ok(format!("{} results for {} in {}", search.limit, search.query, search.sources.join(" and ")))
    }
}

#[tool_handler]
impl ServerHandler for Library {}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    Library.serve(rmcp::transport::stdio()).await?.waiting().await?;
    Ok(())
}

#[tokio::test]
async fn a_wrong_call_gets_all_its_faults_and_the_corrected_one_passes() {
    use serde_json::{Value, json};
    let (near, far) = tokio::io::duplex(4096);
    tokio::spawn(async { Library.serve(far).await.unwrap().waiting().await });
    let client = ().serve(near).await.unwrap();

    let listed = &client.list_all_tools().await.unwrap()[0].input_schema["properties"];
    assert_eq!([&listed["query"]["minLength"], &listed["limit"]["maximum"]], [3, 50]);

    let call = async |arguments: Value| {
        let request = rmcp::model::CallToolRequestParams::new("search");
        let result =
            json!(client.call_tool(request.with_arguments(arguments.as_object().unwrap().clone())).await.unwrap());
        (result["isError"] == true, result["content"][0]["text"].as_str().unwrap().to_string())
    };
    let faults = [
        "query: is required",
        "limit: must be at most 50",
        r#"sources[0]: must be one of "docs", "code"; did you mean "docs"?"#,
        r#"querry: is not a known field; did you mean "query"?"#,
    ];
    assert_eq!(call(json!({"querry": "serde", "limit": "500", "sources": ["doc"]})).await, (true, faults.join("\n")));
    let corrected = json!({"query": "serde", "limit": "5", "sources": r#"["docs", "code"]"#});
    assert_eq!(call(corrected).await, (false, "5 results for serde in docs and code".to_string()));
}

//! The checks that are not proved, in SARIF 2.1.0.

use super::{File, evidence, message, verdict_name};
use crate::failure::Failure;
use serde_json::{Value, json};
use spa_domains::check::{CheckKind, Verdict};
use spa_lang::LineIndex;

const RULES: [(CheckKind, &str); 4] = [
    (CheckKind::Assertion, "An assertion must hold."),
    (CheckKind::Division, "A divisor must not be zero."),
    (CheckKind::Unassigned, "A variable must be assigned before it is read."),
    (CheckKind::Error, "An error statement must not be reached."),
];

pub(super) fn document(files: &[File]) -> Value {
    let rules = RULES
        .map(|(kind, text)| json!({"id": kind.to_string(), "shortDescription": {"text": text}}));
    let notifications: Vec<_> = files.iter().filter_map(notification).collect();
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "spa", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{
                "executionSuccessful": notifications.is_empty(),
                "toolExecutionNotifications": notifications,
            }],
            "columnKind": "unicodeCodePoints",
            "results": Value::from_iter(files.iter().flat_map(results)),
        }],
    })
}

fn results(file: &File) -> impl Iterator<Item = Value> {
    let lines = LineIndex::new(file.source());
    file.checks().iter().filter(|check| check.verdict != Verdict::Proved).map(move |check| {
        let (start, end) = (lines.start(check.span), lines.position(check.span.range().end));
        let evidence = evidence(&check.verdict);
        let (level, property, lead) = match check.verdict {
            Verdict::Refuted { .. } => ("error", "inputs", " on the inputs "),
            _ => ("warning", "known", "; known here: "),
        };
        let detail = if evidence.is_empty() {
            String::new()
        } else {
            format!("{lead}{}", evidence.join(", "))
        };
        let region = json!({
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        });
        json!({
            "ruleId": check.kind.to_string(),
            "level": level,
            "message": {"text": message(check, file.source()) + &detail},
            "locations": [location(&file.path, Some(region))],
            "properties": {"verdict": verdict_name(&check.verdict), property: evidence},
        })
    })
}

fn notification(file: &File) -> Option<Value> {
    let Err(Failure::Input { message, position, .. }) = &file.outcome else { return None };
    let region = position.map(|at| json!({"startLine": at.line, "startColumn": at.column}));
    Some(
        json!({"level": "error", "message": {"text": message}, "locations": [location(&file.path, region)]}),
    )
}

fn location(path: &str, region: Option<Value>) -> Value {
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = path.bytes().map(|byte| {
        if byte.is_ascii_alphanumeric() || b"/._-~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    });
    let uri = format!(
        "{}{}",
        if path.starts_with('/') { "file://" } else { "" },
        escaped.collect::<String>()
    );
    let mut physical = json!({"artifactLocation": {"uri": uri}});
    if let Some(region) = region {
        physical["region"] = region;
    }
    json!({"physicalLocation": physical})
}

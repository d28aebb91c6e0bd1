//! Putting text into HTML and SVG.

/// `text` in a form that stays text, in an element or in a quoted attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// `template` with each `{{key}}` replaced. The values are not searched for
/// keys, so a file called `{{tree}}` is harmless.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (key, rest) = piece.split_once("}}").expect("the template closes its braces");
        let (_, value) = values.iter().find(|(k, _)| *k == key).expect("each key has a value");
        text.push_str(value);
        text.push_str(rest);
    }
    text
}

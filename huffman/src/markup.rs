//! Putting text into HTML and SVG.

/// `text` in a form that stays text, in an element or in a quoted attribute.
pub fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.iter().fold(text.to_owned(), |text, &(from, to)| text.replace(from, to))
}

/// `template` with each `{{key}}` replaced. The values are not searched for
/// keys, so a file called `{{tree}}` is harmless.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (key, rest) = piece.split_once("}}").expect("the template closes its braces");
        let (_, value) = values.iter().find(|(k, _)| *k == key).expect("each key has a value");
        text.extend([*value, rest]);
    }
    text
}

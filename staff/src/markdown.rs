//! Markdown: keeping text as text in it, and making it into HTML that needs no other file.

use grader::files::Files;
use pulldown_cmark::CodeBlockKind::Indented;
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};
use serde::Serialize;

use crate::text::single_spaced;

/// `text` on one line, with nothing that Markdown would take for markup.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in single_spaced(text).chars() {
        if r"\`*_[]<>|&#~".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A `text` that anyone may have written, as HTML that runs nothing and fetches nothing. Its
/// own HTML stays text, as does the address of a link or a picture, and its lines stay apart.
pub fn to_harmless_html(text: &str) -> String {
    let mut events = Vec::new();
    let mut addresses = Vec::new();
    for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
        match event {
            Event::Html(text) | Event::InlineHtml(text) => events.push(Event::Text(text)),
            Event::Start(Tag::HtmlBlock) => events.push(Event::Start(Tag::CodeBlock(Indented))),
            Event::End(TagEnd::HtmlBlock) => events.push(Event::End(TagEnd::CodeBlock)),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                addresses.push(dest_url);
            }
            Event::End(TagEnd::Link | TagEnd::Image) => {
                let address = addresses.pop().expect("what ends has begun");
                events.push(Event::Text(format!(" ({address})").into()));
            }
            Event::SoftBreak => events.push(Event::HardBreak),
            other => events.push(other),
        }
    }
    let mut page = String::new();
    html::push_html(&mut page, events.into_iter());
    page
}

/// A document, to be put into a page.
#[derive(Serialize)]
pub struct Html {
    body: String,
    /// The headings of its sections.
    contents: Vec<Heading>,
}

#[derive(Serialize)]
struct Heading {
    id: String,
    text: String,
}

/// The `document` that is in `folder` of `files`, without its title. Its SVG pictures are
/// put into it, and a link to another file becomes that file's name.
pub fn to_html(document: &str, folder: &str, files: &Files) -> Html {
    let mut parser = Parser::new_ext(document, Options::ENABLE_TABLES);
    let mut events = Vec::new();
    let mut contents = Vec::new();
    while let Some(event) = parser.next() {
        match event {
            Event::Start(Tag::Heading { level, classes, attrs, .. }) => {
                let inside = take_until(&mut parser, TagEnd::Heading(level));
                if level == HeadingLevel::H1 {
                    continue;
                }
                let text = text_of(&inside);
                let id = anchor(&text);
                if level == HeadingLevel::H2 {
                    contents.push(Heading { id: id.clone(), text });
                }
                let id = Some(id.into());
                events.push(Event::Start(Tag::Heading { level, id, classes, attrs }));
                events.extend(inside);
                events.push(Event::End(TagEnd::Heading(level)));
            }
            Event::Start(Tag::Image { ref dest_url, .. })
                if dest_url.ends_with(".svg")
                    && files.contains_key(&format!("{folder}/{dest_url}")) =>
            {
                take_until(&mut parser, TagEnd::Image);
                let picture = String::from_utf8_lossy(&files[&format!("{folder}/{dest_url}")]);
                events.push(Event::InlineHtml(picture.into_owned().into()));
            }
            Event::Start(Tag::Link { dest_url, .. }) if is_to_a_file(&dest_url) => {
                events.extend(take_until(&mut parser, TagEnd::Link));
                let name = dest_url.split('#').next().unwrap_or_default();
                events.push(Event::Text(format!(" (in {folder}/{name})").into()));
            }
            other => events.push(other),
        }
    }
    let mut body = String::new();
    html::push_html(&mut body, events.into_iter());
    Html { body, contents }
}

/// The events before `end`, which is dropped.
fn take_until<'d>(parser: &mut Parser<'d>, end: TagEnd) -> Vec<Event<'d>> {
    parser.take_while(|event| *event != Event::End(end)).collect()
}

fn text_of(events: &[Event<'_>]) -> String {
    let mut text = String::new();
    for event in events {
        if let Event::Text(part) | Event::Code(part) = event {
            text += part;
        }
    }
    text
}

/// What links call a `heading`. GitHub's rule is the same.
fn anchor(heading: &str) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || [' ', '-', '_'].contains(c);
    heading.to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
}

fn is_to_a_file(link: &str) -> bool {
    !link.starts_with('#') && !link.contains([':', '@'])
}

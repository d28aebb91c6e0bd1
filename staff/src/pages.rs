//! Filling in the templates of staff/templates/pages/.

use anyhow::{Context, Result};
use grader::assignment::{Kit, Rubric};
use grader::files;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape, UndefinedBehavior, Value};
use serde::Serialize;

const FOLDER: &str = "staff/templates/pages";

/// The colours and the type that these pages share with that of `encode --report`.
const COMMON_STYLE: &str = "huffman/templates/page.css";

/// What the lab is called if the course has no title for it.
const USUAL_TITLE: &str = "Lab: Huffman coding";

/// The templates. In those that end in `.html`, every value is escaped.
pub struct Pages(Environment<'static>);

impl Pages {
    /// Those of `kit`. They are read at each run, so changing one needs no regrading.
    pub fn of(kit: &Kit) -> Result<Self> {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment
            .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
        environment.add_filter("points", points);
        environment.add_filter("with_code", with_code);
        environment.add_global("lab", lab_title(&kit.rubric));

        let mut templates = files::read(&kit.root.join(FOLDER), &[""])?;
        templates.extend(files::read(&kit.root, &[COMMON_STYLE])?);
        for (name, text) in templates {
            let text = String::from_utf8(text).with_context(|| format!("{name} is not UTF-8"))?;
            environment.add_template_owned(name, text.replace("\r\n", "\n")).context(FOLDER)?;
        }
        Ok(Self(environment))
    }

    /// The template `name`, with the fields of `values`.
    pub fn fill(&self, name: &str, values: &impl Serialize) -> Result<String> {
        let template = self.0.get_template(name).context(FOLDER)?;
        Ok(template.render(Value::from(Serde(values))).context(FOLDER)? + "\n")
    }
}

/// The course's name and its title for the lab, as far as the rubric has them.
pub fn lab_title(rubric: &Rubric) -> String {
    let title = rubric.course.title.as_deref().unwrap_or(USUAL_TITLE);
    match &rubric.course.name {
        Some(name) => format!("{name}, {title}"),
        None => title.into(),
    }
}

/// A number of points, without a needless `.0`. No number gives an empty cell.
fn points(points: Option<f64>) -> String {
    points.map_or(String::new(), |points| points.to_string())
}

/// `text`, escaped, with what it has between backticks as code.
fn with_code(text: &str) -> Value {
    let mut html = String::new();
    for (index, piece) in text.split('`').enumerate() {
        let piece = HtmlEscape(piece);
        html += &if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece.to_string() };
    }
    Value::from_safe_string(html)
}

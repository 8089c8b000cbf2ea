//! What we need of `modelDescription.xml`.
//!
//! The reader of the `fmi` crate refuses valid files, such as those with annotations on a variable,
//! and drops the enumerations of FMI 3. So we read the file, and hand that crate only a summary.

use std::str::FromStr;

use roxmltree::{Document, Node};

use super::value::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Version {
    Two,
    Three,
}

pub(super) struct Description {
    pub(super) version: Version,
    pub(super) model_name: String,
    /// The name of the binary, without its ending.
    pub(super) identifier: String,
    /// By this, the binary knows that the description is its own.
    pub(super) token: String,
    pub(super) step_may_vary: bool,
    pub(super) log_categories: Vec<String>,
    /// An alias is listed as a variable of its own.
    pub(super) variables: Vec<Variable>,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) reference: u32,
    pub(super) kind: Kind,
    pub(super) causality: Causality,
    pub(super) tunable: bool,
    pub(super) takes_start_value: bool,
    pub(super) dimensions: Vec<Dimension>,
    /// Its start value, if that could be the size of an array.
    pub(super) size: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Of(Element),
    Binary,
    Clock,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Causality {
    Input,
    Output,
    Parameter,
    StructuralParameter,
    CalculatedParameter,
    Local,
    Independent,
}

#[derive(Clone, Copy)]
pub(super) enum Dimension {
    Fixed(usize),
    /// The value of the variable with this reference.
    Variable(u32),
}

impl Description {
    pub(super) fn parse(xml: &str) -> Result<Self, String> {
        let document = Document::parse(xml).map_err(|error| damaged(&error.to_string()))?;
        let root = document.root_element();
        let stated: String = required(root, "fmiVersion")?;
        let (version, token) = match stated.split('.').next() {
            Some("2") => (Version::Two, "guid"),
            Some("3") => (Version::Three, "instantiationToken"),
            _ => return Err(format!("it is for FMI {stated}; export it for FMI 2 or 3")),
        };
        let Some(interface) = children(root, "CoSimulation").next() else {
            return Err("it has no solver of its own; export it for co-simulation".into());
        };
        let mut variables = Vec::new();
        let lists = children(root, "ModelVariables");
        for node in lists.flat_map(|list| list.children()).filter(Node::is_element) {
            let variable = Variable::parse(node, version)?;
            for alias in children(node, "Alias") {
                variables.push(Variable { name: required(alias, "name")?, ..variable.clone() });
            }
            variables.push(variable);
        }
        let step_may_vary = interface.attribute("canHandleVariableCommunicationStepSize");
        let categories = children(root, "LogCategories").flat_map(|list| list.children());
        Ok(Self {
            version,
            log_categories: categories.filter_map(|c| Some(c.attribute("name")?.into())).collect(),
            model_name: required(root, "modelName")?,
            identifier: required(interface, "modelIdentifier")?,
            token: root.attribute(token).ok_or_else(|| lacks(root, token))?.into(),
            step_may_vary: matches!(step_may_vary.map(str::trim), Some("true" | "1")),
            variables,
        })
    }

    /// All that the `fmi` crate needs to make an instance.
    pub(super) fn summary(&self) -> String {
        let escape =
            |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
        let head = match self.version {
            Version::Two => r#"fmiVersion="2.0" guid"#,
            Version::Three => r#"fmiVersion="3.0" instantiationToken"#,
        };
        format!(
            r#"<fmiModelDescription {head}="{}" modelName=""><CoSimulation modelIdentifier="{}"/>
            <ModelVariables/><ModelStructure/></fmiModelDescription>"#,
            escape(&self.token),
            escape(&self.identifier),
        )
    }
}

impl Variable {
    fn parse(node: Node, version: Version) -> Result<Self, String> {
        let kind = match version {
            Version::Two => node.children().find_map(|child| Kind::of(child, version)),
            Version::Three => Kind::of(node, version),
        };
        let causality: Causality = optional(node, "causality")?.unwrap_or(Causality::Local);
        let variability = node.attribute("variability");
        let set_from_outside = matches!(
            causality,
            Causality::Input | Causality::Parameter | Causality::StructuralParameter
        );
        let has_initial_value = matches!(node.attribute("initial"), Some("exact" | "approx"));
        let dimensions = children(node, "Dimension").map(|dimension| {
            Ok(match optional(dimension, "valueReference")? {
                Some(reference) => Dimension::Variable(reference),
                None => Dimension::Fixed(required(dimension, "start")?),
            })
        });
        Ok(Self {
            name: required(node, "name")?,
            reference: required(node, "valueReference")?,
            kind: kind.ok_or_else(|| lacks(node, "known type"))?,
            causality,
            tunable: variability == Some("tunable"),
            takes_start_value: (set_from_outside || has_initial_value)
                && variability != Some("constant"),
            dimensions: dimensions.collect::<Result<_, String>>()?,
            size: node.attribute("start").and_then(|start| start.trim().parse().ok()),
        })
    }
}

impl Kind {
    fn of(node: Node, version: Version) -> Option<Self> {
        Some(match (version, node.tag_name().name()) {
            (Version::Two, "Real") => Self::Of(Element::Float64),
            (Version::Two, "Integer" | "Enumeration") => Self::Of(Element::Int32),
            (Version::Two, name @ ("Boolean" | "String")) => Self::Of(Element::named(name)?),
            (Version::Two, _) => return None,
            (Version::Three, "Enumeration") => Self::Of(Element::Int64),
            (Version::Three, "Binary") => Self::Binary,
            (Version::Three, "Clock") => Self::Clock,
            (Version::Three, name) => Self::Of(Element::named(name)?),
        })
    }
}

impl FromStr for Causality {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        Ok(match name {
            "input" => Self::Input,
            "output" => Self::Output,
            "parameter" => Self::Parameter,
            "structuralParameter" => Self::StructuralParameter,
            "calculatedParameter" => Self::CalculatedParameter,
            "local" => Self::Local,
            "independent" => Self::Independent,
            _ => return Err(()),
        })
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

fn optional<T: FromStr>(node: Node, attribute: &str) -> Result<Option<T>, String> {
    let parse = |text: &str| {
        text.trim().parse().map_err(|_| at(node, &format!("cannot have {attribute}=\"{text}\"")))
    };
    node.attribute(attribute).map(parse).transpose()
}

fn required<T: FromStr>(node: Node, attribute: &str) -> Result<T, String> {
    optional(node, attribute)?.ok_or_else(|| lacks(node, attribute))
}

fn lacks(node: Node, what: &str) -> String {
    at(node, &format!("has no {what}"))
}

fn at(node: Node, fault: &str) -> String {
    let line = node.document().text_pos_at(node.range().start).row;
    damaged(&format!("<{}> on line {line} {fault}", node.tag_name().name()))
}

fn damaged(fault: &str) -> String {
    format!("its modelDescription.xml is damaged: {fault}")
}

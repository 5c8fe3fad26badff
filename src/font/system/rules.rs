//! Which families stand in for which: fontconfig's rules, and a few of our own for where it is absent.
//!
//! A request is a list of families, which starts with one name. Each rule whose tests pass edits the
//! list. A *strong* family there is as good as the name, and a weak one is only better than nothing.

use roxmltree::Node;

use crate::font::fold;

/// A list stops growing at this length, whatever the rules say.
const MAX_FAMILIES: usize = 4096;

/// Families with the same widths, so that each can stand in for the others. The first is their kind.
const ALIKE: [&[&str]; 5] = [
    &["sansserif", "arial", "helvetica", "liberationsans", "arimo", "nimbussans", "freesans"],
    &["serif", "timesnewroman", "times", "liberationserif", "tinos", "nimbusroman", "freeserif"],
    &[
        "monospace",
        "couriernew",
        "courier",
        "liberationmono",
        "cousine",
        "nimbusmonops",
        "freemono",
    ],
    &["sansserif", "calibri", "carlito"],
    &["serif", "cambria", "caladea"],
];

/// The generic names, each with the families that are common for it.
const GENERIC: [(&str, &[&str]); 7] = [
    (
        "sansserif",
        &[
            "dejavusans",
            "notosans",
            "liberationsans",
            "segoeui",
            "helveticaneue",
            "arial",
            "roboto",
        ],
    ),
    ("serif", &["dejavuserif", "notoserif", "liberationserif", "timesnewroman", "times"]),
    (
        "monospace",
        &["dejavusansmono", "notosansmono", "liberationmono", "consolas", "menlo", "couriernew"],
    ),
    ("systemui", &["segoeui", "helveticaneue", "cantarell", "dejavusans", "notosans"]),
    ("cursive", &["comicsansms", "comicneue", "applechancery"]),
    ("fantasy", &["impact", "papyrus"]),
    ("emoji", &["notocoloremoji", "applecoloremoji", "segoeuiemoji"]),
];

#[derive(Default)]
pub(super) struct Rules(Vec<Rule>);

struct Rule {
    tests: Vec<Test>,
    edits: Vec<Edit>,
}

struct Test {
    /// Whether it is about the language, and not the families.
    is_of_language: bool,
    needs_all: bool,
    /// Whether a part of a name is enough.
    is_partial: bool,
    is_negated: bool,
    values: Vec<String>,
}

struct Edit {
    mode: String,
    /// `None` for as strong as the family that passed the test.
    is_strong: Option<bool>,
    families: Vec<String>,
}

/// The families to try for a name, in order and folded.
#[derive(Default)]
pub(super) struct Candidates {
    pub(super) strong: Vec<String>,
    pub(super) weak: Vec<String>,
    /// Whether any rule knows the name.
    pub(super) is_known: bool,
}

/// A generic name in its one spelling, such as `sansserif` for `sans`.
pub(super) fn generic(name: &str) -> Option<&'static str> {
    match name {
        "sans" => Some("sansserif"),
        "mono" => Some("monospace"),
        _ => GENERIC.iter().map(|(generic, _)| *generic).find(|generic| *generic == name),
    }
}

fn children<'a, 'x>(
    parent: Node<'a, 'x>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

fn texts(parent: Node<'_, '_>, name: &'static str) -> Vec<String> {
    children(parent, name).filter_map(|child| child.text()).map(fold).collect()
}

fn binding(element: Node<'_, '_>) -> Option<bool> {
    Some(element.attribute("binding"))
        .filter(|&binding| binding != Some("same"))
        .map(|binding| binding == Some("strong"))
}

impl Test {
    /// `None` for a test of something other than the family or the language.
    fn read(element: Node<'_, '_>) -> Option<Self> {
        let name = element.attribute("name").filter(|name| matches!(*name, "family" | "lang"))?;
        let compare = element.attribute("compare").unwrap_or("eq");
        Some(Self {
            is_of_language: name == "lang",
            needs_all: element.attribute("qual") == Some("all"),
            is_partial: compare.ends_with("contains"),
            is_negated: compare.starts_with("not_"),
            values: texts(element, "string"),
        })
    }

    fn accepts(&self, name: &str) -> bool {
        let fits = |value: &String| match (self.is_partial, self.is_of_language) {
            (false, _) => name == value,
            (true, false) => name.contains(value),
            (true, true) => name.starts_with(value),
        };
        self.values.iter().any(fits) != self.is_negated
    }
}

impl Rules {
    pub(super) fn add_alias(&mut self, alias: Node<'_, '_>) {
        let Some(mut tests) = children(alias, "test").map(Test::read).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let values = texts(alias, "family");
        tests.insert(
            0,
            Test {
                is_of_language: false,
                needs_all: false,
                is_partial: false,
                is_negated: false,
                values,
            },
        );
        let kinds = [("prefer", "prepend"), ("accept", "append"), ("default", "append_last")];
        let edits = kinds.into_iter().flat_map(|(kind, mode)| {
            children(alias, kind).map(move |list| Edit {
                mode: mode.into(),
                is_strong: binding(alias),
                families: texts(list, "family"),
            })
        });
        self.0.push(Rule { tests, edits: edits.collect() });
    }

    pub(super) fn add_match(&mut self, rule: Node<'_, '_>) {
        let edits = children(rule, "edit").filter(|edit| edit.attribute("name") == Some("family"));
        let edits = edits.map(|edit| Edit {
            mode: edit.attribute("mode").unwrap_or("assign").into(),
            is_strong: binding(edit),
            families: texts(edit, "string"),
        });
        if rule.attribute("target").is_none_or(|target| target == "pattern")
            && let Some(tests) = children(rule, "test").map(Test::read).collect()
        {
            self.0.push(Rule { tests, edits: edits.collect() });
        }
    }

    /// The candidates for a folded name, in a language such as `en` or `zh-cn`.
    pub(super) fn candidates(&self, name: &str, language: &str) -> Candidates {
        let (name, language) = (generic(name).unwrap_or(name), fold(language));
        let (mut list, mut found) = (vec![(name.to_owned(), true)], Candidates::default());
        for rule in &self.0 {
            let Some(place) = rule.place_in(&list, &language) else { continue };
            let names_it =
                |test: &Test| !test.is_negated && test.values.iter().any(|value| value == name);
            found.is_known |= !rule.edits.is_empty() && rule.tests.iter().any(names_it);
            rule.edit(&mut list, place);
        }
        for (family, is_strong) in list {
            if is_strong { &mut found.strong } else { &mut found.weak }.push(family);
        }
        let alike = ALIKE.iter().find(|group| group[1..].contains(&name));
        let kind = alike.map(|group| group[0]).or(generic(name));
        let common = GENERIC
            .iter()
            .filter(|(generic, _)| Some(*generic) == kind)
            .flat_map(|(_, list)| *list);
        found
            .strong
            .extend(alike.into_iter().flat_map(|group| &group[1..]).map(|&name| name.into()));
        found.weak.extend(common.chain(GENERIC[0].1).map(|&name| name.into()));
        found.is_known |= kind.is_some();
        found
    }
}

impl Rule {
    /// `None` if a test fails. Otherwise the family that passed first, if any one had to.
    fn place_in(&self, list: &[(String, bool)], language: &str) -> Option<Option<usize>> {
        let mut place = None;
        for test in &self.tests {
            let mut accepted = list.iter().map(|(family, _)| test.accepts(family));
            if test.is_of_language {
                test.accepts(language).then_some(())?;
            } else if test.needs_all {
                accepted.all(|is_accepted| is_accepted).then_some(())?;
            } else {
                place = place.or(Some(accepted.position(|is_accepted| is_accepted)?));
            }
        }
        Some(place)
    }

    fn edit(&self, list: &mut Vec<(String, bool)>, mut place: Option<usize>) {
        let was_strong = place.is_some_and(|place| list[place].1);
        for Edit { mode, is_strong, families } in &self.edits {
            let (end, own) = (list.len(), place.filter(|&place| place < list.len()));
            let replaced = match (mode.as_str(), own) {
                _ if end >= MAX_FAMILIES => return,
                ("assign" | "delete", Some(own)) => own..own + 1,
                ("prepend", Some(own)) => own..own,
                ("append", Some(own)) => own + 1..own + 1,
                ("prepend" | "prepend_first", _) => 0..0,
                ("append" | "append_last", _) => end..end,
                _ => 0..end,
            };
            place = own.map(|own| if replaced.end <= own { own + families.len() } else { own });
            list.splice(
                replaced,
                families.iter().map(|name| (name.clone(), is_strong.unwrap_or(was_strong))),
            );
        }
    }
}

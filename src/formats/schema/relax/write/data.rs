//! Values and data types as RELAX NG's patterns.

use super::outline::{Outline, Term};
use crate::automata::schema::datatype::{Constant, Datatype, LISTS, Leaf, Regular, Variety};

impl Outline {
    pub fn value(&mut self, constant: &Constant) -> Term {
        let items = constant.items().into_iter().map(|(datatype, text)| match constant.qname() {
            Some((namespace, local)) => Term::Value {
                datatype,
                text: local.to_owned(),
                namespace: Some(namespace.to_owned()),
            },
            None => Term::Value { datatype, text: text.to_owned(), namespace: None },
        });
        let items = Term::joined("group", items);
        if constant.is_list() { items.around("list") } else { items }
    }

    /// Unless `keeps_ids`, IDs and references to them are written as the names that they are.
    pub fn data(&mut self, datatype: &Datatype, keeps_ids: bool) -> Term {
        let options = datatype.alternatives().into_iter().map(|leaf| match leaf {
            Leaf::Value(constant) => self.value(&constant),
            Leaf::Data(datatype) => self.alternative(&datatype, keeps_ids),
        });
        Term::joined("choice", options.collect::<Vec<_>>())
    }

    fn leaf(&mut self, leaf: &Leaf) -> Term {
        match leaf {
            Leaf::Value(constant) => self.value(constant),
            Leaf::Data(datatype) => self.data(datatype, false),
        }
    }

    fn alternative(&mut self, datatype: &Datatype, keeps_ids: bool) -> Term {
        let mut parameters = datatype.parameters();
        let count = |name| {
            parameters
                .iter()
                .find(|(own, _)| *own == name)
                .and_then(|(_, count)| count.parse().ok())
        };
        let (min, max) = (count("minLength").unwrap_or(0), count("maxLength"));
        let has_item = |item| datatype.item().cloned() == Datatype::builtin(item).map(Leaf::Data);
        let list = LISTS
            .into_iter()
            .find(|&(list, item)| min > 0 && has_item(item) && (keeps_ids || list != "IDREFS"));
        let term = match (datatype.variety(), list) {
            (Variety::Atomic(builtin), _) => {
                let is_demoted = !keeps_ids && matches!(builtin.name, "ID" | "IDREF");
                return Term::Data {
                    datatype: if is_demoted { "NCName" } else { builtin.name },
                    parameters,
                    except: None,
                };
            }
            (_, Some((list, _))) => {
                parameters.retain(|(name, _)| *name != "minLength" || min > 1);
                return Term::Data { datatype: list, parameters, except: None };
            }
            (Variety::List(words), _) => {
                let words = match datatype.item() {
                    Some(item) => {
                        let item = self.leaf(item);
                        self.repeat(item, min, max)
                    }
                    None => self.words(words),
                };
                words.around("list")
            }
            (Variety::Union(members), _) => Term::joined(
                "choice",
                members.iter().map(|member| self.data(member, false)).collect::<Vec<_>>(),
            ),
            (Variety::Except(base, others), _) => {
                let mut term = self.data(base, false);
                let others: Vec<Term> = others.iter().map(|other| self.leaf(other)).collect();
                if let Term::Data { except, .. } = &mut term {
                    let earlier = except.take().map(|earlier| *earlier);
                    *except =
                        Some(Box::new(Term::joined("choice", earlier.into_iter().chain(others))));
                }
                term
            }
        };
        let lost = parameters.into_iter().filter(|(name, _)| *name == "pattern");
        self.remarks
            .extend(lost.map(|(_, pattern)| format!("the pattern {pattern} of a list or a union")));
        term
    }

    fn words(&mut self, words: &Regular<Leaf>) -> Term {
        let mut each =
            |parts: &[Regular<Leaf>]| parts.iter().map(|part| self.words(part)).collect::<Vec<_>>();
        let count = |count: usize| u64::try_from(count).unwrap_or(u64::MAX);
        match words {
            Regular::Item(leaf) => self.leaf(leaf),
            Regular::Sequence(parts) => Term::joined("group", each(parts)),
            Regular::Choice(parts) => Term::joined("choice", each(parts)),
            Regular::Repeat { body, min, max } => {
                let body = self.words(body);
                self.repeat(body, count(*min), max.map(count))
            }
        }
    }
}

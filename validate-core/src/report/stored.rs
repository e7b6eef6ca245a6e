//! The serialized form of a report. Members that this version does not know are passed over.

use super::{Issue, Number, Param, Params, Path, Report};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use serde_core::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_core::ser::{Serialize, SerializeStruct, Serializer};

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let only_waits = self.has_waiting_rules && !self.truncated;
        let mut report = serializer.serialize_struct("Report", 2 + usize::from(only_waits))?;
        report.serialize_field("issues", &self.issues)?;
        report.serialize_field("truncated", &self.is_truncated())?;
        if only_waits {
            report.serialize_field("waiting", &true)?;
        }
        report.end()
    }
}

impl Serialize for Issue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut issue = serializer.serialize_struct("Issue", 5)?;
        issue.serialize_field("path", &self.path.to_string())?;
        issue.serialize_field("pointer", &self.path.pointer())?;
        issue.serialize_field("code", self.code())?;
        issue.serialize_field("message", &self.message())?;
        issue.serialize_field("params", self.params())?;
        issue.end()
    }
}

impl Serialize for Params {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().collect::<Vec<_>>())
    }
}

impl Serialize for Param {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(number) if !number.fits_json() => serializer.collect_str(number),
            Self::Number(number) => match number.as_i128() {
                Some(int) if int < 0 => serializer.serialize_i64(int as i64),
                Some(int) => serializer.serialize_u64(int as u64),
                None => serializer.serialize_f64(number.to_f64()),
            },
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => items.serialize(serializer),
            Self::Map(members) => serializer.collect_map(members.iter().map(|(key, value)| (key, value))),
        }
    }
}

struct ParamVisitor;

macro_rules! visit_numbers {
    ($($method:ident $ty:ty),*) => {$(
        fn $method<E>(self, value: $ty) -> Result<Param, E> {
            Ok(Number::from(value).into())
        }
    )*};
}

impl<'de> Visitor<'de> for ParamVisitor {
    type Value = Param;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visit_numbers!(visit_i64 i64, visit_u64 u64, visit_i128 i128, visit_u128 u128, visit_f64 f64);

    fn visit_unit<E>(self) -> Result<Param, E> {
        Ok(Param::Null)
    }

    fn visit_none<E>(self) -> Result<Param, E> {
        Ok(Param::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Param, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Param, E> {
        Ok(value.to_string().into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Param, A::Error> {
        core::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Param::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Param, A::Error> {
        core::iter::from_fn(|| members.next_entry().transpose()).collect::<Result<_, _>>().map(Param::Map)
    }
}

impl<'de> Deserialize<'de> for Param {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ParamVisitor)
    }
}

/// The members of a stored object.
struct Members(Vec<(String, Param)>);

impl Members {
    fn of<E: de::Error>(param: Param) -> Result<Self, E> {
        match param {
            Param::Map(members) => Ok(Self(members)),
            _ => Err(E::custom("a report, an issue and its params must be objects")),
        }
    }

    fn take(&mut self, name: &str) -> Option<Param> {
        let at = self.0.iter().position(|(key, _)| key == name)?;
        Some(self.0.swap_remove(at).1)
    }

    fn text<E: de::Error>(&mut self, name: &'static str) -> Result<String, E> {
        match self.take(name) {
            Some(Param::Text(text)) => Ok(text.into_owned()),
            Some(_) => Err(E::custom(format_args!("an issue's `{name}` must be a string"))),
            None => Err(E::missing_field(name)),
        }
    }
}

fn issue<E: de::Error>(stored: Param) -> Result<Issue, E> {
    let mut stored = Members::of(stored)?;
    let path = Path::parse(&stored.text("path")?).ok_or_else(|| E::custom("an issue's `path` is malformed"))?;
    let mut params = Params::default();
    if let Some(members) = stored.take("params") {
        for (name, value) in Members::of(members)?.0 {
            params.set(name.into(), value);
        }
    }
    Ok(Issue::restore(path, &stored.text("code")?, &stored.text("message")?, params))
}

impl<'de> Deserialize<'de> for Issue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        issue(Param::deserialize(deserializer)?)
    }
}

impl<'de> Deserialize<'de> for Report {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut stored = Members::of(Param::deserialize(deserializer)?)?;
        let Some(Param::List(issues)) = stored.take("issues") else {
            return Err(de::Error::custom("a report must have a list of `issues`"));
        };
        let mut report = issues.into_iter().map(issue).collect::<Result<Self, D::Error>>()?;
        report.truncated = match stored.take("truncated") {
            Some(Param::Bool(truncated)) => truncated,
            Some(_) => return Err(de::Error::custom("a report's `truncated` must be a boolean")),
            None => false,
        };
        if stored.take("waiting") == Some(Param::Bool(true)) {
            report.has_waiting_rules = core::mem::take(&mut report.truncated);
        }
        Ok(report)
    }
}

//! Descent into nested values, and the paths that it gives.

use crate::{codes, text};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};
use std::time::Instant;
use validate_core::{Check, Issue, Validate, rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Validate)]
struct Item {
    #[validate(min = 1)]
    n: u8,
}

const BAD: Item = Item { n: 0 };
const GOOD: Item = Item { n: 1 };

macro_rules! reaches {
    ($($ty:ty = $value:expr => $pointers:expr;)*) => {$({
        #[derive(Validate)]
        struct Outer {
            inner: $ty,
        }
        let expected: Vec<_> = $pointers.split(' ').map(|pointer| format!("/inner{pointer} too_small")).collect();
        assert_eq!(codes(Outer { inner: $value }.validate()), expected, "for {}", stringify!($ty));
    })*};
}

#[test]
fn through_any_stack_of_containers() {
    type Alias = Option<Vec<Box<Item>>>;
    reaches! {
        Item = BAD => "/n";
        Option<Vec<Item>> = Some(vec![GOOD, BAD]) => "/1/n";
        HashMap<String, Vec<Item>> = [("k".into(), vec![BAD])].into() => "/k/0/n";
        Alias = Some(vec![Box::new(BAD)]) => "/0/n";
        Rc<RefCell<Item>> = Rc::new(BAD.into()) => "/n";
        Arc<Mutex<RwLock<Cell<Item>>>> = Arc::new(Mutex::new(RwLock::new(BAD.into()))) => "/n";
        Cow<'static, [Item]> = Cow::Borrowed(&[BAD]) => "/0/n";
        &'static Item = &BAD => "/n";
        [VecDeque<Item>; 1] = [[BAD].into()] => "/0/0/n";
        (u8, Item, Box<[Item]>) = (0, BAD, [BAD].into()) => "/1/n /2/0/n";
        BTreeSet<Item> = [GOOD, BAD].into() => "/0/n";
        HashSet<Item> = [BAD].into() => "/0/n";
        indexmap::IndexMap<u8, Item> = [(2, BAD), (1, BAD)].into() => "/2/n /1/n";
        smallvec::SmallVec<[Item; 1]> = [BAD].into() => "/0/n";
    }
}

#[test]
fn beside_foreign_types() {
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Id(u8);
    #[derive(PartialEq, Eq, Hash, serde::Serialize)]
    #[serde(rename_all = "lowercase")]
    enum Side {
        Left,
    }
    #[derive(PartialEq, Eq, PartialOrd, Ord, Validate)]
    struct Key(#[validate(min = 5)] u8);
    type ById = HashMap<Id, Item>;
    reaches! {
        (Instant, Item) = (Instant::now(), BAD) => "/1/n";
        HashMap<Id, Item> = [(Id(7), BAD)].into() => "/7/n";
        Vec<ById> = vec![[(Id(7), BAD)].into()] => "/0/7/n";
        HashMap<Side, Option<(Item, Instant)>> = [(Side::Left, Some((BAD, Instant::now())))].into() => "/left/0/n";
        BTreeMap<Key, Instant> = [(Key(1), Instant::now())].into() => "/1";
    }
}

#[test]
fn foreign_fields_need_no_annotation() {
    struct Opaque<T, const N: usize>(T);
    const SIZE: usize = 1;
    #[derive(Validate)]
    struct Outer {
        at: Instant,
        point: [f32; 3],
        callback: Box<dyn Fn(Item) -> Item>,
        text: Opaque<Vec<String>, SIZE>,
        marker: PhantomData<Item>,
        #[validate(skip)]
        unchecked: Opaque<Item, 2>,
        #[validate(skip)]
        ignored: Item,
    }
    let outer = Outer {
        at: Instant::now(),
        point: [0.0; 3],
        callback: Box::new(|item| item),
        text: Opaque(vec![]),
        marker: PhantomData,
        unchecked: Opaque(BAD),
        ignored: BAD,
    };
    assert!(outer.is_valid());
}

#[test]
fn generics_lifetimes_and_bounds() {
    #[derive(Validate)]
    struct Page<'a, T, const N: usize, M = ()>
    where
        T: Clone,
    {
        #[validate(max = N)]
        items: Vec<T>,
        #[validate(min = 1)]
        title: &'a str,
        marker: PhantomData<M>,
    }
    let page = Page::<_, 1, Instant> { items: vec![GOOD, BAD], title: "", marker: PhantomData };
    assert_eq!(codes(page.validate()), ["/items too_long", "/items/1/n too_small", "/title too_short"]);
    assert!(Page::<_, 1> { items: vec!["text"], title: "a", marker: PhantomData }.is_valid());

    #[derive(Validate)]
    struct Next<I: Iterator>(Option<I::Item>);
    assert!(!Next::<std::iter::Once<Item>>(Some(BAD)).is_valid());

    #[derive(Validate)]
    #[validate(bound = "T: rules::Text")]
    struct Named<T>(#[validate(min = 1)] T);
    assert!(!Named("").is_valid());
}

#[test]
fn paths_follow_the_wire() {
    #[derive(Validate)]
    #[validate(max = 3)]
    struct Nick(String);
    #[derive(Validate)]
    #[serde(transparent)]
    struct Clear {
        inner: Item,
    }
    #[derive(Validate)]
    struct Paging {
        #[validate(min = 1)]
        page: u8,
        #[validate(min = 1)]
        size: u8,
    }
    #[derive(Validate)]
    struct Pair(#[serde(skip)] u8, u8, #[validate(min = 1)] u8);
    #[derive(Validate)]
    #[serde(rename_all = "camelCase")]
    struct Outer {
        #[validate(min = 1)]
        zip_code: u8,
        #[serde(rename(deserialize = "z", serialize = "y"))]
        #[validate(min = 1)]
        other: u8,
        #[validate(min = 1)]
        r#type: u8,
        #[serde(flatten)]
        paging: Paging,
        nick: Nick,
        clear: Clear,
        pair: Pair,
    }
    let outer = Outer {
        zip_code: 0,
        other: 0,
        r#type: 0,
        paging: Paging { page: 0, size: 0 },
        nick: Nick("abcd".into()),
        clear: Clear { inner: BAD },
        pair: Pair(0, 0, 0),
    };
    let paths: Vec<_> = outer.validate().unwrap_err().iter().map(|issue| issue.path().to_string()).collect();
    assert_eq!(paths, ["zipCode", "z", "type", "page", "size", "nick", "clear.n", "pair[1]"]);
    assert_eq!(text(outer.nick.validate()), "must be at most 3 characters long");
}

#[test]
fn enums_in_each_representation() {
    macro_rules! shapes {
        ($([$($attribute:meta),*] => $newtype:literal, $named:literal;)*) => {$({
            #[derive(Validate)]
            #[serde(rename_all = "snake_case", rename_all_fields = "UPPERCASE" $(, $attribute)*)]
            enum Shape {
                Unit,
                NewType(Item),
                Named { item: Item },
            }
            assert!(Shape::Unit.is_valid());
            assert_eq!(codes(Shape::NewType(BAD).validate()), [concat!($newtype, " too_small")]);
            assert_eq!(codes(Shape::Named { item: BAD }.validate()), [concat!($named, " too_small")]);
        })*};
    }
    shapes! {
        [] => "/new_type/n", "/named/ITEM/n";
        [tag = "t"] => "/n", "/ITEM/n";
        [tag = "t", content = "c"] => "/c/n", "/c/ITEM/n";
        [untagged] => "/n", "/ITEM/n";
    }
    #[derive(Validate)]
    enum Never {}
    #[derive(Validate)]
    struct Unit;
    assert!(Unit.is_valid() && None::<Never>.is_valid());
}

#[test]
fn order_is_the_same_on_every_run() {
    #[derive(Validate)]
    struct Outer {
        z: Item,
        a: HashMap<String, Item>,
        m: HashMap<i8, Item>,
    }
    let outer = || Outer {
        z: BAD,
        a: ["c", "a", "b"].map(|key| (key.into(), BAD)).into(),
        m: [10, -1, 9].map(|key| (key, BAD)).into(),
    };
    #[derive(Validate)]
    struct Tags(#[validate(each(min = 2))] HashSet<&'static str>);
    let tags = || text(Tags(["a", "long", "b", "longer", "c"].into()).validate());
    for _ in 0..20 {
        let pointers: Vec<_> = outer().validate().unwrap_err().iter().map(|issue| issue.path().pointer()).collect();
        assert_eq!(pointers, ["/z/n", "/a/a/n", "/a/b/n", "/a/c/n", "/m/-1/n", "/m/9/n", "/m/10/n"]);
        assert_eq!(codes(outer().a.validate_first()), ["/a/n too_small"]);
        assert_eq!(tags(), tags());
    }
}

#[test]
fn validate_first_visits_nobody_after_the_fault() {
    #[derive(Validate)]
    #[validate(context = Cell<usize>)]
    struct Employee {
        #[validate(min = 1, custom = |_, visits| { visits.set(visits.get() + 1); true })]
        name: &'static str,
        reports: Vec<Self>,
    }
    let employee = |name, reports| Employee { name, reports };
    let chart =
        employee("a", vec![employee("b", vec![employee("", vec![employee("c", vec![])])]), employee("d", vec![])]);
    let visits = Cell::new(0);
    assert_eq!(codes(chart.validate_first_with(&visits)), ["/reports/0/reports/0/name too_short"]);
    assert_eq!(visits.take(), 2);
    assert!(!chart.is_valid_with(&visits));
    assert_eq!(visits.take(), 2);
    assert!(chart.validate_with(&visits).is_err());
    assert_eq!(visits.take(), 4);
}

#[test]
fn a_hand_written_impl_nests_both_ways() {
    struct Manual(u8, Item);
    impl Validate for Manual {
        fn check(&self, check: &Check<'_>) {
            check.at("size").rule(rules::min(&self.0, 1));
            check.at("items").at(0).nested(&self.1);
        }
        fn sanitize(&mut self) {
            self.0 = 1;
        }
    }
    #[derive(Validate)]
    struct Outer {
        manual: Vec<Manual>,
    }
    let mut outer = Outer { manual: vec![Manual(0, BAD)] };
    assert_eq!(codes(outer.validate()), ["/manual/0/size too_small", "/manual/0/items/0/n too_small"]);
    outer.sanitize();
    assert_eq!(codes(outer.validate()), ["/manual/0/items/0/n too_small"]);
}

#[test]
fn what_is_out_of_reach_is_not_called_valid() {
    let cell = RefCell::new(GOOD);
    let _borrowed = cell.borrow_mut();
    assert_eq!(codes(cell.validate()), [" unchecked"]);
    let lock = Mutex::new(GOOD);
    let _held = lock.lock().unwrap();
    assert_eq!(codes(lock.validate()), [" unchecked"]);

    #[derive(Validate)]
    struct Node(Option<Arc<Mutex<Node>>>);
    let node = Arc::new(Mutex::new(Node(None)));
    node.lock().unwrap().0 = Some(Arc::clone(&node));
    assert_eq!(codes(node.validate()), [" too_deep"]);
}

#[test]
#[allow(clippy::mutable_key_type, reason = "only the number is compared")]
fn an_item_or_a_key_is_not_serialized_while_its_lock_is_held() {
    #[derive(Clone, serde::Serialize, Validate)]
    #[serde(transparent)]
    struct Shared(#[serde(skip)] u8, Arc<Mutex<Count>>);
    #[derive(serde::Serialize, Validate)]
    struct Count(#[validate(min = 1)] u8);
    impl PartialEq for Shared {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Shared {}
    impl PartialOrd for Shared {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            Some(self.cmp(other))
        }
    }
    impl Ord for Shared {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering {
            self.0.cmp(&other.0)
        }
    }
    #[derive(Validate)]
    struct Pool {
        items: BTreeSet<Shared>,
        keys: std::collections::BTreeMap<Shared, u8>,
        values: HashMap<String, Shared>,
    }
    let [good, bad] = [1, 0].map(|count| Shared(1 - count, Arc::new(Mutex::new(Count(count)))));
    let pool = Pool {
        items: [good.clone(), bad.clone()].into(),
        keys: [(bad.clone(), 0)].into(),
        values: [("a".into(), bad.clone())].into(),
    };
    assert_eq!(codes(pool.validate()), ["/items/1 too_small", "/keys/0 too_small", "/values/a too_small"]);

    let _held = good.1.lock().unwrap();
    assert_eq!(codes(pool.validate())[0], "/items/0 unchecked");
}

#[test]
#[allow(clippy::mutable_key_type, reason = "nothing that changes is compared")]
fn a_cycle_through_a_set_is_too_deep_and_is_not_serialized() {
    #[derive(serde::Serialize, Validate)]
    struct Node {
        next: RefCell<HashSet<Rc<Node>>>,
    }
    impl PartialEq for Node {
        fn eq(&self, other: &Self) -> bool {
            std::ptr::eq(self, other)
        }
    }
    impl Eq for Node {}
    impl std::hash::Hash for Node {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }
    let node = Rc::new(Node { next: RefCell::default() });
    node.next.borrow_mut().insert(Rc::clone(&node));
    let report = node.validate().unwrap_err();
    assert_eq!(Vec::from_iter(report.iter().map(Issue::code)), ["too_deep"]);
}

#[test]
fn no_spelling_hides_a_validated_type() {
    #[derive(Validate)]
    #[allow(clippy::upper_case_acronyms, reason = "it looks like a constant")]
    struct SKU(#[validate(min = 3)] &'static str);
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Id;
    struct Never;
    impl Validate for Never {
        fn check(&self, check: &Check<'_>) {
            check.report(Issue::new("never"));
        }
    }
    type Wrapped = Option<Vec<HashMap<Id, Never>>>;
    type Name = &'static str;
    #[derive(Validate)]
    struct Outer((std::time::Instant, SKU), Wrapped, #[validate(min = 1)] Name);
    let outer = Outer((std::time::Instant::now(), SKU("")), Some(vec![[(Id, Never)].into()]), "");
    assert_eq!(codes(outer.validate()), ["/0/1 too_short", "/1/0/Id never", "/2 too_short"]);
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args, reason = "that is what is tested")]
fn a_parameter_may_be_a_reference() {
    let (count, name) = (5, String::from("a"));
    assert_eq!(
        Issue::new("x").with_param("n", &count).with_param("s", &name),
        Issue::new("x").with_param("n", 5).with_param("s", "a")
    );
}

#[test]
fn a_cycle_of_wide_structs_is_too_deep() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Default, Validate)]
            struct Wide {
                $(#[validate(max = 9, each(trim, min = 1))] $field: Option<Vec<String>>,)*
                next: Option<Rc<RefCell<Wide>>>,
                owned: Option<Box<Wide>>,
            }
        };
    }
    wide!(a b c d e f g h i j k l m n o p q r s t u v w x y z aa bb cc dd ee ff gg hh ii jj kk ll mm nn);
    let cycle = Rc::new(RefCell::new(Wide::default()));
    cycle.borrow_mut().next = Some(Rc::clone(&cycle));
    assert_eq!(cycle.validate().unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["too_deep"]);
    cycle.borrow_mut().next = None;

    let mut chain = (0..20_000).fold(Wide::default(), |inner, _| Wide { owned: Some(inner.into()), ..Wide::default() });
    chain.sanitize();
    assert_eq!(chain.validate().unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["too_deep"]);
    while let Some(inner) = chain.owned.take() {
        chain = *inner;
    }
}

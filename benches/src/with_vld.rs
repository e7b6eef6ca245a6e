//! vld, which also reports wrong types and broken rules together.

vld::schema! {
    pub struct Person {
        pub name: String => vld::string().min(2).max(50),
        pub email: String => vld::string().email(),
        pub age: i64 => vld::number().int().gte(18),
    }
}

//! Reads the objects that JavaScript passes in. Serde could, but its readers and their messages,
//! which format floats, would add 12 KB to the module.

use wasm_bindgen::prelude::*;

use crate::{Detail, Goal, Language, Limits, Semantics, Settings, Stop};

#[wasm_bindgen(typescript_custom_section)]
const NAMED_OPTIONS: &str = "
/** `Settings`, with the language and the model given by name. */
export interface NamedOptions {
    dialect?: string | undefined;
    model?: string | undefined;
    seed?: number | undefined;
    limits?: Limits;
    echo?: boolean;
    test?: boolean;
}";

#[wasm_bindgen]
extern "C" {
    /// An object, or `undefined` for one without fields.
    pub type Fields;

    #[wasm_bindgen(method, indexing_getter)]
    fn get(this: &Fields, name: &str) -> JsValue;

    #[wasm_bindgen(js_name = TypeError)]
    type TypeError;

    #[wasm_bindgen(constructor, js_class = "TypeError")]
    fn new(message: &str) -> TypeError;
}

/// The type of a field.
trait Field: Sized {
    /// The value, if it is of this type.
    fn read(value: JsValue) -> Option<Self>;
}

impl Field for bool {
    fn read(value: JsValue) -> Option<Self> {
        value.as_bool()
    }
}

impl Field for String {
    fn read(value: JsValue) -> Option<Self> {
        value.as_string()
    }
}

impl Field for u64 {
    fn read(value: JsValue) -> Option<Self> {
        value.as_f64().filter(|&x| x >= 0.0 && x.fract() == 0.0).map(|x| x as u64)
    }
}

impl Field for u32 {
    fn read(value: JsValue) -> Option<Self> {
        u64::read(value)?.try_into().ok()
    }
}

impl Field for Fields {
    fn read(value: JsValue) -> Option<Self> {
        value.is_object().then(|| value.unchecked_into())
    }
}

fn invalid(name: &str) -> JsValue {
    TypeError::new(&format!("the field {name} is missing or invalid")).into()
}

impl Fields {
    fn optional<T: Field>(&self, name: &str) -> Result<Option<T>, JsValue> {
        let value = if self.is_object() { self.get(name) } else { JsValue::UNDEFINED };
        if value.is_undefined() || value.is_null() {
            return Ok(None);
        }
        T::read(value).map(Some).ok_or_else(|| invalid(name))
    }

    fn required<T: Field>(&self, name: &str) -> Result<T, JsValue> {
        self.optional(name)?.ok_or_else(|| invalid(name))
    }

    /// The settings that a `NamedOptions` gives.
    pub fn settings(&self) -> Result<Settings, JsValue> {
        let usual = Settings::default();
        let (dialect, model) = (self.optional::<String>("dialect")?, self.optional("model")?);
        let model = model.map_or(Some(usual.model), |name: String| Semantics::named(&name));
        Ok(Settings {
            language: dialect.map_or(Ok(usual.language), |name| language(&name))?,
            model: model.ok_or("there is no such model")?,
            seed: self.optional("seed")?.unwrap_or(usual.seed),
            limits: self.optional("limits")?.as_ref().map_or(Ok(usual.limits), Self::limits)?,
            echo: self.optional("echo")?.unwrap_or(usual.echo),
            test: self.optional("test")?.unwrap_or(usual.test),
        })
    }

    fn limits(&self) -> Result<Limits, JsValue> {
        let usual = Limits::default();
        Ok(Limits {
            steps: self.optional("steps")?.unwrap_or(usual.steps),
            memory: self.optional("memory")?.unwrap_or(usual.memory),
            output: self.optional("output")?.unwrap_or(usual.output),
        })
    }

    /// A `Detail`.
    pub fn detail(&self) -> Result<Detail, JsValue> {
        let usual = Detail::default();
        let most = |name, usual| -> Result<usize, JsValue> {
            Ok(self.optional::<u64>(name)?.map_or(usual, |n| n.try_into().unwrap_or(usize::MAX)))
        };
        Ok(Detail {
            frames: most("frames", usual.frames)?,
            objects: most("objects", usual.objects)?,
        })
    }

    /// A `Goal`.
    pub fn goal(&self) -> Result<Goal, JsValue> {
        Ok(match self.required::<String>("kind")?.as_str() {
            "step" => Goal::Step { step: self.required("step")? },
            "end" => Goal::End,
            "next" => Goal::Next {
                stop: self.required::<Self>("stop")?.stop()?,
                backward: self.required("backward")?,
            },
            "binding" => {
                Goal::Binding { frame: self.required("frame")?, name: self.required("name")? }
            }
            _ => return Err(invalid("kind")),
        })
    }

    fn stop(&self) -> Result<Stop, JsValue> {
        Ok(match self.required::<String>("at")?.as_str() {
            "over" => Stop::Over,
            "out" => Stop::Out,
            "call" => Stop::Call,
            "form" => Stop::Form,
            "lines" => Stop::Lines {
                source: self.required("source")?,
                lines: self.required::<Self>("lines")?.items()?,
            },
            "cursor" => {
                Stop::Cursor { source: self.required("source")?, offset: self.required("offset")? }
            }
            _ => return Err(invalid("at")),
        })
    }

    /// The items of an array.
    fn items(&self) -> Result<Vec<u32>, JsValue> {
        (0..self.required::<u32>("length")?).map(|at| self.required(&at.to_string())).collect()
    }
}

/// The language of this name.
pub fn language(name: &str) -> Result<&'static Language, JsValue> {
    Ok(Language::named(name).ok_or("there is no such language")?)
}

//! The forms in which `serde` stores a model and a basis. Both carry a version, and a model is
//! validated again as it is loaded.

use serde::{Deserialize, Serialize};

use crate::{Basis, BasisStatus, Constraint, Model, ModelError, Sense, Variable};

const VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error("version {0} cannot be read; this library reads version {VERSION}")]
    Version(u32),
    #[error(transparent)]
    Model(#[from] ModelError),
}

fn expect_version(version: u32) -> Result<(), LoadError> {
    (version == VERSION)
        .then_some(())
        .ok_or(LoadError::Version(version))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredBasis {
    version: u32,
    columns: Vec<BasisStatus>,
    rows: Vec<BasisStatus>,
}

impl From<Basis> for StoredBasis {
    fn from(Basis { columns, rows }: Basis) -> Self {
        Self {
            version: VERSION,
            columns,
            rows,
        }
    }
}

impl TryFrom<StoredBasis> for Basis {
    type Error = LoadError;

    fn try_from(stored: StoredBasis) -> Result<Self, LoadError> {
        expect_version(stored.version)?;
        Ok(Self::new(stored.columns, stored.rows))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredModel {
    version: u32,
    name: String,
    sense: Sense,
    offset: f64,
    columns: Vec<Variable>,
    rows: Vec<Constraint>,
}

impl From<Model> for StoredModel {
    fn from(
        Model {
            name,
            sense,
            offset,
            columns,
            rows,
        }: Model,
    ) -> Self {
        Self {
            version: VERSION,
            name,
            sense,
            offset,
            columns,
            rows,
        }
    }
}

impl TryFrom<StoredModel> for Model {
    type Error = LoadError;

    fn try_from(stored: StoredModel) -> Result<Self, LoadError> {
        expect_version(stored.version)?;
        let mut model = Self::new();
        model.set_name(stored.name);
        model.set_sense(stored.sense);
        model.set_offset(stored.offset)?;
        for Variable {
            name,
            cost,
            bounds,
            integer,
        } in stored.columns
        {
            let column = model.add_column(cost, bounds)?;
            model.set_column_name(column, name)?;
            model.set_integer(column, integer)?;
        }
        for Constraint {
            name,
            bounds,
            entries,
        } in stored.rows
        {
            let row = model.add_row(bounds, entries)?;
            model.set_row_name(row, name)?;
        }
        Ok(model)
    }
}

//! Tests of the model, its classes and the checker.

mod builder;
mod classes;
mod nets;
mod replay;
mod schedule;
mod sequence;

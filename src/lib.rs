mod engine;
mod notation;

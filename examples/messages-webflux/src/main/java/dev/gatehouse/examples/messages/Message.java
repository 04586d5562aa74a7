package dev.gatehouse.examples.messages;

record Message(String message) {}

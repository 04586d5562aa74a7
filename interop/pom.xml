<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.gatehouse</groupId>
    <artifactId>gatehouse-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>interop</artifactId>
  <packaging>pom</packaging>
  <description>Tests against real Keycloak, Chromium, Redis Sentinel and Redis Cluster.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <modules>
    <module>browser</module>
    <module>keycloak</module>
    <module>redis</module>
  </modules>
</project>

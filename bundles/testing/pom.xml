<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.saltus</groupId>
    <artifactId>saltus-bundles</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>saltus-testing</artifactId>
  <name>Saltus shared test code</name>

  <dependencies>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-support</artifactId>
    </dependency>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-numerics</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>compile</scope>
    </dependency>
  </dependencies>
</project>
